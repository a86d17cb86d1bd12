//! Blits, resolves, copies and views.

use gloracle_model::Range;
use gloracle_spec::{Dialect, Extension, Rulebook};

use super::agreement::*;
use super::bench::{Bench, MAIN};
use super::latitude::ends;

#[test]
fn blits_shift_flip_clip_and_convert() {
    for blit in [
        "1, 1, 5, 4, 2, 0, 6, 3",
        "5, 1, 1, 4, 2, 3, 6, 0",
        "5, 4, 1, 1, 6, 3, 2, 0",
        "0, 0, 7, 5, -2, 3, 5, 8",
    ] {
        is_fixed(&format!(
            "painted 1 RGBA8 2 2; painted 2 RG8 2 2; painted 3 RGB10_A2UI 2 2; painted 4 RGBA8 2 2; from 3.0 1.1; to 2 4
             glReadBuffer(COLOR_ATTACHMENT1); glBlitFramebuffer({blit}, 0x4500, NEAREST)"
        ));
    }
    is_fixed("painted 1 RG8 2; painted 2 RGBA8 2; from 1; to 2; blit");
    is_fixed("painted 1 RGBA8UI 2; painted 2 RGBA32UI 2; from 1; to 2; blit");
    is_fixed("painted 1 RGBA32F 2; painted 2 RGB10_A2 2; from 1; to 2; blit");
    is_fixed(
        "painted 1 RGBA8 2; from 1; to 1; glBlitFramebuffer(0, 0, 3, 5, 3, 0, 6, 5, 0x4000, NEAREST)",
    );
    is_fixed("painted 1 RGBA8 2 2; from 1.0; to 1.1; blit");
    is_fixed(
        "painted 1 RGBA8 2; painted 2 RGBA8 2; painted 3 DEPTH24_STENCIL8 2; from 1; to 2 3; blit",
    );
    for mask in ["DEPTH_BUFFER_BIT", "STENCIL_BUFFER_BIT"] {
        is_fixed(&format!(
            "painted 1 DEPTH24_STENCIL8 2; painted 2 DEPTH24_STENCIL8 2; from 1; to 2; blit {mask}"
        ));
    }
    for (from, to) in
        [("SRGB8_ALPHA8", "RG16"), ("RGBA8", "RGBA32F"), ("RGBA16F", "R11F_G11F_B10F")]
    {
        passes(
            Rulebook::GL_4_6,
            &format!(
                "painted 1 {from} 2; painted 2 {to} 2; from 1; to 2; glEnable(FRAMEBUFFER_SRGB); blit"
            ),
        );
    }
    is_open(
        "painted 1 RGBA8 2; painted 2 RGBA8 2; from 1; to 2; glBlitFramebuffer(-1, 0, 6, 5, 0, 0, 7, 5, 0x4000, NEAREST)",
    );
    is_open(
        "painted 1 RGBA8 0; painted 2 RGBA8 0; from 1; to 2; glBlitFramebuffer(0, 0, 7, 2, 0, 0, 7, 5, 0x4000, NEAREST)",
    );
}

#[test]
fn any_sound_resolve_passes() {
    for (format, samples) in
        each(&[FLOATS, INTEGERS, DEPTHS]).into_iter().zip([4, 16, 2, 8].into_iter().cycle())
    {
        let scene = format!("painted 1 {format} {samples}; painted 2 {format} 0; from 1");
        is_open(&format!("{scene}; to 2; blit"));
        passes(
            Rulebook::GL_4_6,
            &format!(
                "{scene}; probePaintSamples(1, TEXTURE_2D_MULTISAMPLE, {format}, 0, 7, 5, 1, 0, 9); to 2; glEnable(FRAMEBUFFER_SRGB); blit"
            ),
        );
    }
    for format in ["RGBA8", "RG16", "RGBA8I", "DEPTH24_STENCIL8", "DEPTH32F_STENCIL8"] {
        is_fixed(&format!(
            "image 1 {format} 4; painted 2 {format} 0; to 1; {}; from 1; to 2; blit",
            clear_of(format)
        ));
    }
}

#[test]
fn a_resolve_may_add_sixteen_samples_in_half_precision() {
    for format in ["RGBA8", "RGB10_A2", "RGBA16F"] {
        passes(
            Rulebook::GL_4_6,
            &format!("image 1 {format} 16; image 2 {format} 0; to 1; draw; from 1; to 2; blit"),
        );
    }
}

#[test]
fn a_scaled_resolve_is_fixed_only_inside_a_patch_of_one_color() {
    let dialect = Dialect::new(Rulebook::GL_4_6)
        .with(Extension::named("EXT_framebuffer_multisample_blit_scaled").unwrap());
    let program = "painted 1 RGBA8 2 1 16 4; image 2 RGBA8 0 1 8 2; to 1; glScissor(0, 0, 12, 4); glEnable(SCISSOR_TEST)
                   glClear(COLOR_BUFFER_BIT); glDisable(SCISSOR_TEST); from 1; to 2
                   glBlitFramebuffer(0, 0, 16, 4, 0, 0, 8, 2, COLOR_BUFFER_BIT, SCALED_RESOLVE_NICEST_EXT)";
    let known: Vec<_> = passes(dialect, program)
        .allowed(2, MAIN)
        .iter()
        .map(|it| it[0].channels[0] != Range::ANY)
        .collect();
    // Column 3 may read up to two pixels beyond the centre of column 4, which is at 9.
    assert_eq!(known, [true, true, true, true, false, false, false, false].repeat(2));
}

#[test]
fn a_view_shares_the_bits_of_its_layers() {
    let view = |format: &str| {
        format!("glTextureView(2, TEXTURE_2D_MULTISAMPLE_ARRAY, 1, {format}, 0, 1, 1, 2)")
    };
    let exact = each(&["RGBA8UI RGBA8I RG16I R32UI RGB10_A2UI"]);
    for (original, other) in exact.iter().zip(exact.iter().cycle().skip(1)) {
        is_fixed(&format!(
            "painted 1 {original} 2 4; {}; to 2.1; glColorMask(1, 0, 1, 0); {}; glColorMask(1, 1, 1, 1)
             glTextureView(3, TEXTURE_2D_MULTISAMPLE, 2, {other}, 0, 1, 0, 1)
             probePaintSamples(3, TEXTURE_2D_MULTISAMPLE, {other}, 0, 3, 3, 1, 2, 9)",
            view(other),
            clear_of(other)
        ));
    }
    for format in ["RG16F", "R32F", "R11F_G11F_B10F"] {
        is_fixed(&format!("painted 1 {format} 2 3; {}", view("R32UI")));
    }
    for format in ["RGBA8", "RG16", "RGB10_A2", "SRGB8_ALPHA8"] {
        is_fixed(&format!("painted 1 R32UI 2 3; {}", view(format)));
    }
    is_fixed(&format!("painted 1 RGBA8 2 3; {}", view("SRGB8_ALPHA8")));
    for (original, other) in [
        ("RGBA8", "R32UI"),
        ("RGBA8_SNORM", "RGBA8I"),
        ("R32UI", "RG16F"),
        ("R32UI", "R11F_G11F_B10F"),
        ("R32UI", "R32F"),
    ] {
        is_open(&format!("painted 1 {original} 2 3; {}", view(other)));
    }
}

#[test]
fn an_atomic_carries_into_a_channel_whose_neighbour_is_then_overwritten() {
    is_fixed(
        "painted 1 RGBA8UI 2; glTextureView(2, TEXTURE_2D_MULTISAMPLE, 1, R32UI, 0, 1, 0, 1); to 1
         glColorMask(1, 0, 0, 0); glClearBufferuiv(COLOR, 0, {255, 0, 0, 0}); glColorMask(1, 1, 1, 1)
         probeStoreSamples(2, TEXTURE_2D_MULTISAMPLE, R32UI, SHADER_IMAGE_ATOMIC, FRAGMENT_SHADER, -1, 0, 0, 7, 5, 1, 2, -1, 9)
         glColorMask(1, 0, 0, 0); glClearBufferuiv(COLOR, 0, {7, 0, 0, 0})",
    );
}

#[test]
fn a_copy_moves_bits_between_formats_and_within_an_image() {
    let copy = |from: &str, to: &str| {
        format!(
            "glCopyImageSubData(1, TEXTURE_2D_MULTISAMPLE_ARRAY, 0, {from}, {}, TEXTURE_2D_MULTISAMPLE_ARRAY, 0, {}, 2, 2, 1)",
            &to[..1],
            &to[2..]
        )
    };
    is_fixed(&format!(
        "painted 1 RG16F 2 3; painted 2 RGBA8UI 2 2; {}",
        copy("1, 2, 2", "2 4, 0, 1")
    ));
    for to in ["1 0, 2, 1", "1 4, 2, 1", "1 2, 0, 1", "1 2, 2, 0", "1 2, 2, 2"] {
        is_fixed(&format!("painted 1 RGBA8 2 3; {}", copy("2, 2, 1", to)));
    }
    is_open(&format!("painted 1 RGBA8 2 3; {}", copy("2, 2, 1", "1 3, 1, 1")));
}

#[test]
fn a_blit_may_heed_the_write_masks_before_gl_4_2() {
    let open = |book, mask| {
        let program = format!("painted 1 RGBA8 4; painted 2 RGBA8 4; from 1; to 2; {mask}; blit");
        open_samples(&mut passes(Rulebook::named(book).unwrap(), &program)) > 0
    };
    for mask in ["glColorMask(1, 0, 1, 1)", "glDepthMask(0)", "glStencilMask(0x7F)"] {
        assert_eq!([open("gl4.1", mask), open("gl4.2", mask)], [true, false], "{mask}");
    }
    assert!(!open("gl4.1", "glStencilMask(0xFF)"));
}

#[test]
fn a_blit_reads_the_level_that_is_attached() {
    let mut bench = Bench::after(
        "image 1 R32UI 0 1 1 1; to 1
         glBindTexture(TEXTURE_2D, 2); glTexStorage2D(TEXTURE_2D, 2, R32UI, 2, 2)
         model glClearTexImage(2, 0, RGBA_INTEGER, UNSIGNED_INT, {10, 0, 0, 0})
         model glClearTexImage(2, 1, RGBA_INTEGER, UNSIGNED_INT, {11, 0, 0, 0})
         glBindFramebuffer(READ_FRAMEBUFFER, 2)
         model glFramebufferTexture2D(READ_FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, 2, 1)
         model blit",
    );
    assert_eq!(ends(bench.first(1)[0].channels[0]), [11.0; 2]);
}

#[test]
fn a_blit_gives_every_sample_the_one_value_of_its_source() {
    let mut bench = Bench::after(
        "image 1 R32UI 4 1 1 1; image 2 R32UI 0 1 1 1; to 2; draw shading=SAMPLES; from 2; to 1; blit",
    );
    assert_eq!(bench.allowed(1, MAIN), vec![bench.first(2); 4]);
}

#[test]
fn a_blit_may_round_a_fixed_point_depth_by_one_step_and_a_copy_may_not() {
    let steps = |transfer: &str| {
        let images = "painted 1 DEPTH_COMPONENT16 4; painted 2 DEPTH_COMPONENT16 4; from 1; to 2";
        let mut bench = Bench::after(&format!("{images}; {transfer}"));
        let range = bench.allowed(2, MAIN)[0][0].channels[0];
        ((range.most - range.least) * 65535.0) as u32
    };
    let target = "TEXTURE_2D_MULTISAMPLE, 0, 0, 0, 0";
    let copied = steps(&format!("glCopyImageSubData(1, {target}, 2, {target}, 7, 5, 1)"));
    assert_eq!([copied, steps("blit DEPTH_BUFFER_BIT")], [steps(""), steps("") + 2]);
}
