//! The exact values that one format's bits have in another, and the formats that are followed.

use gloracle_model::{Layout, Texel};
use gloracle_spec::gl;

use super::bench::{Bench, MAIN};
use super::latitude::{ANY, assert_counts, ends};

/// The ways for a sample to be right in a view, once `clear` has been made on the original.
fn viewed(original: &str, clear: &str, view: &str) -> Vec<Texel> {
    Bench::after(&format!(
        "image 1 {original} 2 1 1 1; to 1; {clear}
         glTextureView(2, TEXTURE_2D_MULTISAMPLE, 1, {view}, 0, 1, 0, 1)"
    ))
    .first(2)
}

fn reds(ways: &[Texel]) -> Vec<[f64; 2]> {
    ways.iter().map(|it| ends(it.channels[0])).collect()
}

#[test]
fn the_bits_of_a_normal_float_have_one_value() {
    let smallest = f64::from(f32::MIN_POSITIVE);
    for (bits, view, range) in [
        (0x3FC0_0000_u32, "R32F", [1.5; 2]),
        (0xC100, "RG16F", [-2.5; 2]),
        (0x3E0, "R11F_G11F_B10F", [1.5; 2]),
        (1, "R32F", [-smallest, smallest]),
        (0x7F80_0000, "R32F", ANY),
    ] {
        let clear = format!("glClearBufferuiv(COLOR, 0, {{{bits}, 0, 0, 0}})");
        assert_eq!(reds(&viewed("R32UI", &clear, view)), [range], "{bits:#x}");
    }
}

#[test]
fn a_signed_byte_is_its_share_of_127_give_or_take_a_step() {
    let ways = viewed("RGBA8I", "glClearBufferiv(COLOR, 0, {64, 0, 0, 0})", "RGBA8_SNORM");
    assert_counts(ends(ways[0].channels[0]), 127.0, [63.0, 65.0]);
}

#[test]
fn the_bits_of_a_signed_one_are_known_and_those_of_minus_one_are_not() {
    let bytes = |red: &str| {
        let clear = format!("glClearBufferfv(COLOR, 0, {{{red}, 1.0, 1.0, 1.0}})");
        reds(&viewed("RGBA8_SNORM", &clear, "RGBA8I"))
    };
    // Each of the four channels is 126 or 127, while both -127 and -128 stand for -1.
    assert_eq!(bytes("1.0"), [[126.0; 2], [127.0; 2]].repeat(8));
    assert_eq!(bytes("-1.0"), [ANY]);
}

#[test]
fn a_write_to_green_shows_in_a_view_that_has_only_red() {
    let clears = "glClearBufferuiv(COLOR, 0, {1, 2, 3, 4}); glColorMask(0, 1, 0, 0); glClearBufferuiv(COLOR, 0, {9, 9, 9, 9})";
    assert_eq!(reds(&viewed("RGBA8UI", clears, "R32UI")), [[f64::from(0x0403_0901); 2]]);
}

#[test]
fn a_view_is_read_from_its_first_layer() {
    let mut bench = Bench::after(
        "painted 1 R32UI 2 3 1 1; glTextureView(2, TEXTURE_2D_MULTISAMPLE_ARRAY, 1, R32UI, 0, 1, 1, 2)",
    );
    assert_eq!(bench.allowed(2, MAIN), bench.allowed(1, MAIN)[2..]);
}

#[test]
fn only_sized_formats_of_separate_channels_and_whole_stencil_bytes_are_followed() {
    for (format, followed) in [
        (gl::RGBA8, true),
        (gl::STENCIL_INDEX8, true),
        (gl::RGBA, false),
        (gl::LUMINANCE8, false),
        (gl::RGB9_E5, false),
        (gl::STENCIL_INDEX4, false),
        (gl::STENCIL_INDEX16, false),
    ] {
        assert_eq!(Layout::of(format).is_some(), followed, "{format:#x}");
    }
}

#[test]
fn beside_a_write_in_floats_only_numbers_keep_their_bits() {
    let beside = |view: &str, bits: u32| {
        let mut bench = Bench::after(&format!(
            "image 1 R32UI 2; to 1; glClearBufferuiv(COLOR, 0, {{{bits}, 0, 0, 0}})
             glTextureView(2, TEXTURE_2D_MULTISAMPLE, 1, {view}, 0, 1, 0, 1); to 2; draw edges=32,32,48,48"
        ));
        reds(&bench.first(1))
    };
    assert_eq!(beside("R32F", 0x3FC0_0000), [[f64::from(0x3FC0_0000); 2]]);
    assert_eq!(beside("R32F", 0x7FC0_0001), [ANY]);
    assert_eq!(beside("RGBA8", 0x7FC0_0001), [[f64::from(0x7FC0_0001); 2]]);
}
