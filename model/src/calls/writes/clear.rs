//! Clears and invalidations (GL 4.6 §8.20, §8.21, §17.4.3, §17.4.4).

use gloracle_spec::{Feature, gl, rules::*};

use super::{Attachments, Surface, Writer};
use crate::Command::{self, *};
use crate::ObjectKind;
use crate::contents::{COLOR, Contents, DEPTH, Layout, Region, STENCIL, Source, Texel};
use crate::context::State;
use crate::knowledge::{Maybe, No, Yes};
use crate::state::{Name, Point, Which};

const EVERYWHERE: [i32; 6] = [0, 0, 0, i32::MAX, i32::MAX, i32::MAX];

/// The effect of any call of the family.
pub(crate) fn clear(cx: &mut State, command: &Command, sure: bool) {
    let on_buffers = Writer::new(command, CONTENTS_CLEARED, "clear", sure);
    let on_texture = Writer::new(command, CONTENTS_TEXTURE_CLEARED, "clear_texture", sure);
    let invalidation =
        Writer { made: Maybe, ..Writer::new(command, CONTENTS_INVALIDATED, "invalidate", sure) };
    let area = |words: &[u32]| core::array::from_fn(|it| words[2 + it] as i32);
    match *command {
        ClearTexImage { texture, level, format, pixel_type, data }
        | ClearTexSubImage { texture, level, format, pixel_type, data, .. } => {
            let area = if let ClearTexImage { .. } = command {
                EVERYWHERE
            } else {
                area(&command.words())
            };
            let value = |layout| {
                unpack(layout, format, pixel_type, data)
                    .map_or(Texel::ANY, |it| layout.store(it, false))
            };
            fill_texture(cx, &on_texture, texture, level, area, value);
        }
        InvalidateTexImage { texture, level } => {
            fill_texture(cx, &invalidation, texture, level, EVERYWHERE, |_| Texel::ANY)
        }
        InvalidateTexSubImage { texture, level, .. } => {
            fill_texture(cx, &invalidation, texture, level, area(&command.words()), |_| Texel::ANY);
        }
        InvalidateFramebuffer { target, attachments } => {
            invalidate(
                cx,
                &invalidation,
                target,
                attachments.as_slice(),
                [0, 0, i32::MAX, i32::MAX],
            );
        }
        InvalidateSubFramebuffer { target, x, y, width, height, attachments } => {
            invalidate(cx, &invalidation, target, attachments.as_slice(), [x, y, width, height]);
        }
        _ => clear_buffers(cx, on_buffers.rasterised(cx), command),
    }
}

/// What a clear of a framebuffer writes. An inner `None` is a value that is not known.
#[derive(Default)]
struct Values {
    /// The draw buffer, or all of them; the type of the value; the value.
    color: Option<(Option<i32>, u32, Option<[f64; 4]>)>,
    depth: Option<Option<f32>>,
    stencil: Option<Option<i32>>,
}

impl Values {
    fn of(cx: &State, command: &Command) -> Self {
        let color = |drawbuffer, class, value| Self {
            color: Some((Some(drawbuffer), class, Some(value))),
            ..Self::default()
        };
        match *command {
            Clear { mask } => Self {
                color: (mask & gl::COLOR_BUFFER_BIT != 0).then(|| {
                    (None, gl::FLOAT, cx.pipeline.clear_color.map(|it| it.map(f64::from)))
                }),
                depth: (mask & gl::DEPTH_BUFFER_BIT != 0).then_some(cx.pipeline.clear_depth),
                stencil: (mask & gl::STENCIL_BUFFER_BIT != 0).then_some(cx.pipeline.clear_stencil),
            },
            ClearBufferfv { buffer: gl::DEPTH, value, .. } => {
                Self { depth: Some(Some(value[0].get())), ..Self::default() }
            }
            ClearBufferiv { buffer: gl::STENCIL, value, .. } => {
                Self { stencil: Some(Some(value[0])), ..Self::default() }
            }
            ClearBufferfi { depth, stencil, .. } => {
                Self { color: None, depth: Some(Some(depth.get())), stencil: Some(Some(stencil)) }
            }
            ClearBufferfv { drawbuffer, value, .. } => {
                color(drawbuffer, gl::FLOAT, value.map(|it| it.get().into()))
            }
            ClearBufferiv { drawbuffer, value, .. } => {
                color(drawbuffer, gl::INT, value.map(f64::from))
            }
            ClearBufferuiv { drawbuffer, value, .. } => {
                color(drawbuffer, gl::UNSIGNED_INT, value.map(f64::from))
            }
            _ => Self::default(),
        }
    }
}

fn clear_buffers(cx: &mut State, mut writer: Writer, command: &Command) {
    let Some(attachments) = writer.begin(cx, Which::DRAW) else { return };
    let (values, state) = (Values::of(cx, command), cx.pipeline.clone());
    let shared_layers = attachments.all.iter().map(|it| it.1.layers).min().unwrap_or(0);
    // Each mask and value is `None` where it is not known.
    let fill = |cx: &mut State,
                surface: Surface,
                masks: Option<(u8, u8)>,
                all: u8,
                value: Option<Texel>| {
        let (channels, stencil_bits) = masks.unwrap_or((all, u8::MAX));
        let source = Source::Constant(masks.and(value).unwrap_or(Texel::ANY));
        let whole = Region { channels, stencil_bits, ..surface.whole() };
        // GL 4.6 §9.8 clears every layer, and §9.2 only those that all the attachments have.
        if shared_layers < surface.layers {
            let unsure = Writer { made: writer.made.and(Maybe), ..writer };
            unsure.write(cx, &surface, whole, source.clone());
        }
        let layers = [surface.first_layer, surface.first_layer.saturating_add(shared_layers)];
        writer.write(cx, &surface, Region { layers, ..whole }, source);
    };
    if let Some((only, class, value)) = values.color {
        for (index, surface) in
            attachments.drawn().filter(|it| only.is_none_or(|only| only == it.0 as i32))
        {
            let stored = surface
                .layout
                .filter(|it| it.class() == class)
                .zip(value)
                .map(|(layout, value)| clear_color(cx, layout, value));
            fill(cx, surface, state.color_masks[index].map(|it| (it, u8::MAX)), COLOR, stored);
        }
    }
    if let Some((value, surface)) = values.depth.zip(attachments.at(Point::Depth)) {
        let stored =
            surface.layout.zip(value).map(|(layout, depth)| depth_texel(layout, depth.into(), 0));
        fill(cx, surface, state.depth_mask.map(|on| (u8::from(on), u8::MAX)), DEPTH, stored);
    }
    if let Some((value, surface)) = values.stencil.zip(attachments.at(Point::Stencil)) {
        let stored = value.map(|stencil| Texel::exactly([(stencil & 0xFF).into(); 4]));
        fill(cx, surface, state.stencil_mask.map(|it| (STENCIL, it as u8)), STENCIL, stored);
    }
}

/// The older editions do not list sRGB conversion among what applies to a clear.
fn clear_color(cx: &State, layout: Layout, value: [f64; 4]) -> Texel {
    let [plain, encoded] = [false, true].map(|encode| layout.store(Texel::exactly(value), encode));
    match (cx.pipeline.is_on(gl::FRAMEBUFFER_SRGB), cx.rules.has(Feature::SettledTransfers)) {
        (No, _) => plain,
        (Yes, Yes) => encoded,
        _ => plain.join(encoded),
    }
}

/// Whether a floating-point buffer takes a depth beyond 0 to 1 differs between the calls.
fn depth_texel(layout: Layout, depth: f64, stencil: u32) -> Texel {
    let [given, clamped] = [depth, depth.clamp(0.0, 1.0)]
        .map(|it| layout.store(Texel::exactly([it, (stencil & 0xFF).into(), 0.0, 0.0]), false));
    given.join(clamped)
}

/// The value in the bytes of one texel; `None` for the formats and types that are not followed.
fn unpack(layout: Layout, format: u32, pixel_type: u32, data: [u32; 4]) -> Option<Texel> {
    let (floats, bytes) = (data.map(|it| f64::from(f32::from_bits(it))), data[0].to_ne_bytes());
    Some(match (format, pixel_type) {
        (gl::RGBA, gl::FLOAT) => Texel::exactly(floats),
        (gl::RGBA, gl::UNSIGNED_BYTE) => Texel::exactly(bytes.map(|it| f64::from(it) / 255.0)),
        (gl::RGBA_INTEGER, gl::INT) => Texel::exactly(data.map(|it| (it as i32).into())),
        (gl::RGBA_INTEGER, gl::UNSIGNED_INT) => Texel::exactly(data.map(f64::from)),
        (gl::DEPTH_COMPONENT, gl::FLOAT)
        | (gl::DEPTH_STENCIL, gl::FLOAT_32_UNSIGNED_INT_24_8_REV) => {
            depth_texel(layout, floats[0], data[1])
        }
        (gl::STENCIL_INDEX, gl::UNSIGNED_BYTE) => Texel::exactly([bytes[0].into(); 4]),
        _ => return None,
    })
}

fn fill_texture(
    cx: &mut State,
    writer: &Writer,
    name: u32,
    level: i32,
    area: [i32; 6],
    value: impl Fn(Layout) -> Texel,
) {
    match cx.objects.name(ObjectKind::Texture, name) {
        Name::Object(slot) => {
            let surface = Surface::of(cx, slot, level);
            writer.write(
                cx,
                &surface,
                surface.part(area),
                Source::Constant(surface.layout.map_or(Texel::ANY, value)),
            );
        }
        _ if cx.outside_calls => {}
        _ => cx.objects.forget_contents(),
    }
}

/// WebGL leaves each sample as it was or clears it, and elsewhere it may hold anything.
fn invalidate(cx: &mut State, writer: &Writer, target: u32, points: &[u32], area: [i32; 4]) {
    if cx.outside_calls {
        return;
    }
    let Some(attachments) = Attachments::of(cx, Which::Bound(target)) else {
        return cx.objects.forget_contents();
    };
    let listed = |point: Point| match point {
        Point::Color(index) => points.contains(&(gl::COLOR_ATTACHMENT0 + index)).then_some(COLOR),
        _ => {
            let (own, channel) = if point == Point::Depth {
                (gl::DEPTH_ATTACHMENT, DEPTH)
            } else {
                (gl::STENCIL_ATTACHMENT, STENCIL)
            };
            (points.contains(&own) || points.contains(&gl::DEPTH_STENCIL_ATTACHMENT))
                .then_some(channel)
        }
    };
    for (channels, surface) in
        attachments.all.iter().filter_map(|&(point, it)| Some((listed(point)?, it)))
    {
        let zero = surface
            .layout
            .filter(|_| cx.rules.has(Feature::ZeroedStorage) == Yes)
            .map(Contents::zero);
        let region = Region { channels, ..surface.whole().within(area) };
        writer.write(cx, &surface, region, Source::Constant(zero.unwrap_or(Texel::ANY)));
    }
}
