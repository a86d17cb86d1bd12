//! `odd.*`: framebuffers that few programs build, each put to every use.

use gloracle_model::{Command::*, Names};
use gloracle_spec::gl;

use super::builder::Builder;
use super::framebuffers::SHAPES;
use super::transfers::{DESTINATIONS, READ_ONE_PIXEL, blit};
use super::{Built, Skip, Suite, label};
use crate::script::calls::{bind, delete, kind_of};

const FB: u32 = gl::FRAMEBUFFER;
const COLOR: u32 = gl::COLOR_ATTACHMENT0;
const ARRAY: u32 = gl::TEXTURE_2D_MULTISAMPLE_ARRAY;

/// Works on the framebuffer of this name, which is bound for reading and drawing.
type Work = fn(&mut Builder<'_>, u32) -> Built;

fn layer(b: &mut Builder<'_>, depth: i32, layer: i32) -> Built {
    let texture = b.image(ARRAY, gl::RGBA8, |it| it.depth = depth)?.name;
    b.call(FramebufferTextureLayer { target: FB, attachment: COLOR, texture, level: 0, layer });
    Ok(())
}

fn layer_beside_layered(b: &mut Builder<'_>, points: [u32; 2], format: u32) -> Built {
    let (target, texture, level) = (FB, b.image(ARRAY, format, |_| {})?.name, 0);
    b.call(FramebufferTextureLayer { target, attachment: points[0], texture, level, layer: 0 });
    b.call(FramebufferTexture { target, attachment: points[1], texture, level });
    Ok(())
}

/// One half of a depth and stencil pair is replaced, and then the pair's image is deleted.
fn half_replaced(b: &mut Builder<'_>, shape: usize) -> Built {
    let pair = SHAPES[shape].attach(b, FB, gl::DEPTH_STENCIL_ATTACHMENT, gl::DEPTH24_STENCIL8)?;
    SHAPES[shape].attach(b, FB, gl::DEPTH_ATTACHMENT, gl::DEPTH_COMPONENT24)?;
    b.call(delete(kind_of(pair.request.site.target), Names::one(pair.name)));
    Ok(())
}

/// An attached image loses its name, and a new object of that name is deleted.
fn name_reused(b: &mut Builder<'_>, framebuffer: u32, shape: usize) -> Built {
    let image = SHAPES[shape].attach(b, FB, COLOR, gl::RGBA8)?;
    let target = image.request.site.target;
    let remove = delete(kind_of(target), Names::one(image.name));
    [bind(FB, 0), remove].into_iter().for_each(|call| b.call(call));
    b.check(bind(target, image.name));
    [bind(FB, framebuffer), remove].into_iter().for_each(|call| b.call(call));
    let pname = gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE;
    b.call(GetFramebufferAttachmentParameteriv { target: FB, attachment: COLOR, pname });
    SHAPES[1].attach(b, FB, gl::DEPTH_ATTACHMENT, gl::DEPTH_COMPONENT24).map(drop)
}

const FRAMEBUFFERS: [(&str, Work); 14] = [
    ("last_layer", |b, _| layer(b, 3, 2)),
    ("missing_layer", |b, _| layer(b, 3, 3)),
    ("no_layers", |b, _| layer(b, 0, 0)),
    ("no_storage", |b, _| {
        let image = b.object(b.site(gl::TEXTURE_2D_MULTISAMPLE)?)?;
        b.attach(FB, COLOR, &image);
        Ok(())
    }),
    ("second_color_only", |b, _| SHAPES[3].attach(b, FB, COLOR + 1, gl::RGBA8).map(drop)),
    ("second_color_selected", |b, _| {
        SHAPES[3].attach(b, FB, COLOR + 1, gl::RGBA8)?;
        b.call(DrawBuffers {
            bufs: Names::new(2, &[gl::NONE, COLOR + 1]).ok_or(Skip::Unsupported)?,
        });
        b.call(ReadBuffer { src: COLOR + 1 });
        Ok(())
    }),
    ("depth_only", |b, _| {
        SHAPES[3].attach(b, FB, gl::DEPTH_ATTACHMENT, gl::DEPTH_COMPONENT24).map(drop)
    }),
    ("stencil_only", |b, _| {
        SHAPES[3].attach(b, FB, gl::STENCIL_ATTACHMENT, gl::DEPTH24_STENCIL8).map(drop)
    }),
    ("color_layer_and_layered", |b, _| layer_beside_layered(b, [COLOR, COLOR + 1], gl::RGBA8)),
    ("depth_layer_stencil_layered", |b, _| {
        layer_beside_layered(
            b,
            [gl::DEPTH_ATTACHMENT, gl::STENCIL_ATTACHMENT],
            gl::DEPTH24_STENCIL8,
        )
    }),
    ("half_replaced_renderbuffer", |b, _| half_replaced(b, 0)),
    ("half_replaced_texture", |b, _| half_replaced(b, 3)),
    ("name_reused_renderbuffer", |b, framebuffer| name_reused(b, framebuffer, 0)),
    ("name_reused_texture", |b, framebuffer| name_reused(b, framebuffer, 3)),
];

/// Binds a new framebuffer with one colour image to `target`, and blits.
fn blit_with(b: &mut Builder<'_>, target: u32, shape: usize, to: usize, mask: u32) -> Built {
    b.bound_object(target);
    SHAPES[shape].attach(b, target, COLOR, gl::RGBA8)?;
    [gl::READ_FRAMEBUFFER, gl::DRAW_FRAMEBUFFER].into_iter().for_each(|it| b.status(it));
    b.check(blit(DESTINATIONS[to].1, mask));
    Ok(())
}

const USES: [(&str, Work); 6] = [
    ("read", |b, _| {
        b.check(READ_ONE_PIXEL);
        Ok(())
    }),
    ("resolved", |b, _| blit_with(b, gl::DRAW_FRAMEBUFFER, 1, 0, gl::COLOR_BUFFER_BIT)),
    ("blitted_to", |b, _| blit_with(b, gl::READ_FRAMEBUFFER, 0, 0, gl::COLOR_BUFFER_BIT)),
    ("absent_depth_scaled", |b, _| blit_with(b, gl::DRAW_FRAMEBUFFER, 1, 3, gl::DEPTH_BUFFER_BIT)),
    ("samples", |b, _| {
        b.call(GetIntegerv { pname: gl::SAMPLES });
        Ok(())
    }),
    ("positions", |b, _| {
        let first = GetMultisamplefv { pname: gl::SAMPLE_POSITION, index: 0 };
        b.check(first);
        b.bound_object(FB);
        SHAPES[3].attach(b, FB, COLOR, gl::RGBA8)?;
        b.status(FB);
        b.check(first);
        Ok(())
    }),
];

pub(super) fn add(suite: &mut Suite<'_>) {
    // A driver may check only that `textarget` is the texture's own.
    for textarget in [ARRAY, gl::TEXTURE_2D_ARRAY, gl::TEXTURE_3D, gl::TEXTURE_CUBE_MAP] {
        suite.case(format_args!("odd.own_textarget.{}", label(textarget)), |b| {
            b.site(if textarget == ARRAY { ARRAY } else { gl::RENDERBUFFER })?;
            let texture = b.bound_object(textarget);
            b.bound_object(FB);
            b.check(FramebufferTexture2D {
                target: FB,
                attachment: COLOR,
                textarget,
                texture,
                level: 0,
            });
            Ok(())
        });
    }
    for (name, build) in FRAMEBUFFERS {
        for (usage, work) in USES {
            suite.case(format_args!("odd.{name}.{usage}"), |b| {
                let framebuffer = b.bound_object(FB);
                build(b, framebuffer)?;
                b.status(FB);
                work(b, framebuffer)
            });
        }
    }
}
