//! The format table, against the formats' names and the lists in the specifications.

use std::collections::BTreeSet;

use gloracle_spec::Extension::{self, *};
use gloracle_spec::Support::{self, *};
use gloracle_spec::{Api, Component, Dialect, Format, Rulebook, Usage, gl, registry};

const USAGES: [Usage; 2] = [Usage::Renderbuffer, Usage::Texture];

fn named(name: &str) -> Format {
    let value = name.parse().ok().or_else(|| registry::enum_value(name));
    value.and_then(Format::of).unwrap_or_else(|| panic!("{name} is no format"))
}

fn set(names: &str) -> BTreeSet<Format> {
    names.split_whitespace().map(named).collect()
}

fn dialect(name: &str) -> Dialect {
    Rulebook::named(name).unwrap().into()
}

fn having(support: Support, book: &str, usage: Usage) -> BTreeSet<Format> {
    Format::all().filter(|format| format.support(dialect(book), usage) == support).collect()
}

#[test]
fn names_and_values_agree_with_the_registry() {
    for (index, format) in Format::all().enumerate() {
        assert_eq!(format.index(), index);
        assert_eq!(Format::of(format.value()), Some(format));
        assert_eq!(format!("{format} {format:?}"), format!("{0} {0}", format.name()));
        if format.name() != "GL_RGBX8_ANGLE" {
            assert_eq!(named(format.name()), format);
        }
    }
    assert_eq!(named("rgba8").name(), "GL_RGBA8");
}

#[test]
fn no_other_value_is_a_format() {
    assert_eq!((0..0x2_0000).filter_map(Format::of).count(), Format::all().count());
    for value in [0, 5, gl::TEXTURE_2D, gl::RGBA_INTEGER, gl::RGBA8 + 0x1_0000, u32::MAX] {
        assert_eq!(Format::of(value), None);
    }
}

#[test]
fn what_a_format_stores_is_what_its_name_says() {
    for format in Format::all().filter(|format| format.name().starts_with("GL_")) {
        let name = format.name().trim_start_matches("GL_");
        let name =
            ["_EXT", "_ARB", "_NV"].iter().fold(name, |name, tag| name.trim_end_matches(tag));
        let any = |parts: &[&str]| parts.iter().any(|part| name.replace("RGTC", "").contains(part));
        let bare = name.trim_start_matches("COMPRESSED_");
        let compressed = bare != name;
        let has_digit = name.contains(|c: char| c.is_ascii_digit());
        let expected_type = match name {
            _ if name.ends_with("UI") || name.starts_with("STENCIL") => gl::UNSIGNED_INT,
            _ if name.ends_with('I') => gl::INT,
            _ if any(&["16F", "32F", "11F", "_E5", "FLOAT"]) => gl::FLOAT,
            _ if any(&["SNORM", "SIGNED"]) => gl::SIGNED_NORMALIZED,
            _ => gl::UNSIGNED_NORMALIZED,
        };
        assert_eq!(format.component_type(), expected_type, "{name}");
        assert_eq!(format.is_compressed(), compressed, "{name}");
        assert_eq!(format.is_sized(), !compressed && (has_digit || name == "BGRA"), "{name}");
        assert_eq!(format.has_depth(), any(&["DEPTH"]), "{name}");
        assert_eq!(format.has_stencil(), any(&["STENCIL"]), "{name}");
        assert_eq!(format.is_color(), !any(&["DEPTH", "STENCIL"]), "{name}");
        assert_eq!(format.is_integer(), name.ends_with('I'), "{name}");
        assert_eq!(format.is_srgb(), any(&["SR", "SLUMINANCE"]), "{name}");
        let legacy = bare.starts_with("ALPHA") || any(&["LUMINANCE", "INTENSITY"]);
        assert_eq!(format.is_legacy(), legacy, "{name}");
        let alpha = any(&["ALPHA", "RGBA", "BGRA", "_A1", "_A2"]);
        assert_eq!(format.has(Component::Alpha), alpha, "{name}");
        let blue = any(&["RGB", "BGR", "_B2", "_B10"]);
        assert_eq!(format.has(Component::Blue), blue, "{name}");
        assert_eq!(format.has(Component::Green), blue || any(&["RG"]), "{name}");
        assert_eq!(format.has(Component::Red), format.is_color() && !legacy, "{name}");
        for component in Component::ALL {
            let bits = format.bits(component);
            assert_eq!(bits > 0, format.is_sized() && format.has(component), "{name}");
            assert!(bits == 0 || name == "BGRA" || name.contains(&bits.to_string()), "{name}");
        }
    }
}

#[test]
fn uneven_formats_have_their_bits_in_the_right_components() {
    for (name, bits) in [
        ("R3_G3_B2", [3, 3, 2, 0, 0, 0]),
        ("RGB565", [5, 6, 5, 0, 0, 0]),
        ("RGB5_A1", [5, 5, 5, 1, 0, 0]),
        ("RGB10_A2", [10, 10, 10, 2, 0, 0]),
        ("RGB10_A2UI", [10, 10, 10, 2, 0, 0]),
        ("R11F_G11F_B10F", [11, 11, 10, 0, 0, 0]),
        ("RGB9_E5", [9, 9, 9, 0, 0, 0]),
        ("LUMINANCE12_ALPHA4", [0, 0, 0, 4, 0, 0]),
        ("DEPTH24_STENCIL8", [0, 0, 0, 0, 24, 8]),
        ("DEPTH32F_STENCIL8", [0, 0, 0, 0, 32, 8]),
    ] {
        assert_eq!(Component::ALL.map(|component| named(name).bits(component)), bits, "{name}");
    }
}

#[test]
fn memory_estimates_are_padded() {
    let names =
        ["R8", "RGBA8", "RGB12", "RGB32F", "DEPTH32F_STENCIL8", "LUMINANCE_ALPHA32F_ARB", "RGB"];
    assert_eq!(names.map(|name| named(name).bytes_per_sample()), [4, 4, 8, 16, 8, 8, 8]);
}

const REQUIRED_EVERYWHERE: &str = "
    RGBA32I RGBA32UI RGBA16I RGBA16UI RGBA8 RGBA8I RGBA8UI SRGB8_ALPHA8 RGB10_A2
    RG32I RG32UI RG16I RG16UI RG8 RG8I RG8UI R32I R32UI R16I R16UI R8 R8I R8UI
    DEPTH_COMPONENT32F DEPTH_COMPONENT24 DEPTH_COMPONENT16 DEPTH32F_STENCIL8 DEPTH24_STENCIL8";
const FLOATS: &str = "RGBA32F RGBA16F R11F_G11F_B10F RG32F RG16F R32F R16F";

#[test]
fn each_edition_requires_the_formats_that_it_lists() {
    for book in Rulebook::all() {
        for usage in USAGES {
            let es = matches!(book.api(), Api::Es | Api::WebGl);
            let version = if book == Rulebook::WEBGL_2 { (3, 0) } else { book.version() };
            let stencil8_since = match (es, usage) {
                (true, Usage::Renderbuffer) => (3, 0),
                (true, _) => (3, 2),
                (false, Usage::Renderbuffer) => (4, 3),
                (false, _) => (4, 4),
            };
            let lists = [
                (true, REQUIRED_EVERYWHERE),
                (!es || version == (3, 2), FLOATS),
                (!es, "RGBA16 RG16 R16"),
                (es, "RGB8"),
                (es || version >= (3, 3), "RGB10_A2UI"),
                (es || version >= (4, 2), "RGBA4 RGB5_A1 RGB565"),
                (version >= stencil8_since, "STENCIL_INDEX8"),
                (book.api() == Api::Compatibility || book.name() == "gl3.0", "ALPHA8"),
            ];
            let expected =
                lists.iter().filter(|list| list.0).flat_map(|list| set(list.1)).collect();
            assert_eq!(having(Required, book.name(), usage), expected, "{book} {usage:?}");
        }
    }
}

#[test]
fn desktop_gl_takes_more_than_it_requires() {
    let core = set("RED RG RGB RGBA DEPTH_COMPONENT DEPTH_STENCIL STENCIL_INDEX
        R3_G3_B2 RGB4 RGB5 RGB8 RGB10 RGB12 RGB16 RGBA2 RGBA12 SRGB8 RGB16F RGB32F
        R8_SNORM RG8_SNORM RGB8_SNORM RGBA8_SNORM R16_SNORM RG16_SNORM RGB16_SNORM RGBA16_SNORM
        RGB8I RGB8UI RGB16I RGB16UI RGB32I RGB32UI
        DEPTH_COMPONENT32 STENCIL_INDEX1 STENCIL_INDEX4 STENCIL_INDEX16");
    for usage in USAGES {
        assert_eq!(having(Renderable, "gl4.6", usage), core);
        let alphas = set("ALPHA ALPHA4 ALPHA12 ALPHA16");
        assert_eq!(having(Renderable, "gl4.6-compat", usage), &core | &alphas);
        assert_eq!(
            having(Renderable, "pages", usage),
            &core | &set("RGBA4 RGB5_A1 STENCIL_INDEX8")
        );
        for book in ["es3.0", "es3.1", "es3.2"] {
            assert_eq!(having(Renderable, book, usage), set(""));
        }
    }
}

#[test]
fn few_formats_are_disputed_without_an_extension() {
    let stencils = "STENCIL_INDEX STENCIL_INDEX1 STENCIL_INDEX4 STENCIL_INDEX8 STENCIL_INDEX16";
    for (book, always, as_textures) in [
        ("pages", "RGB9_E5", ""),
        ("gl3.2", "RGB9_E5", stencils),
        ("gl4.0", "RGB9_E5", stencils),
        ("gl4.1", "RGB9_E5 RGB565", stencils),
        ("gl4.2", "RGB9_E5", stencils),
        ("gl4.3", "", stencils),
        ("gl4.4", "", ""),
        ("gl4.6-compat", "", ""),
        ("es3.1", "", "STENCIL_INDEX8"),
        ("es3.2", "", ""),
    ] {
        assert_eq!(having(Disputed, book, Usage::Renderbuffer), set(always), "{book}");
        assert_eq!(
            having(Disputed, book, Usage::Texture),
            &set(always) | &set(as_textures),
            "{book}"
        );
    }
}

#[test]
fn extensions_change_the_formats_that_they_name() {
    #[rustfmt::skip]
    let cases: &[(&str, &[Extension], &str, [Support; 2])] = &[
        ("gl3.2", &[ARB_texture_rgb10_a2ui], "RGB10_A2UI", [Required, Required]),
        ("gl3.3", &[ARB_ES2_compatibility], "RGB565", [Disputed, Disputed]),
        ("gl3.3", &[ARB_texture_stencil8], "STENCIL_INDEX8", [Renderable, Renderable]),
        ("gl4.3", &[ARB_texture_stencil8], "STENCIL_INDEX8", [Required, Required]),
        ("gl3.0", &[EXT_texture_snorm], "R8_SNORM RGB8_SNORM RG16_SNORM RGB16_SNORM", [Disputed, Disputed]),
        ("gl4.6", &[EXT_texture_snorm], "RGBA_SNORM", [Disputed, Disputed]),
        ("gl4.6", &[EXT_texture_shared_exponent], "RGB9_E5", [Disputed, Disputed]),
        ("gl4.6", &[NV_depth_buffer_float], "DEPTH_COMPONENT32F_NV DEPTH32F_STENCIL8_NV", [Renderable, Renderable]),
        ("gl4.2-compat", &[ARB_texture_float], "ALPHA16F_ARB", [Renderable, Renderable]),
        ("gl4.3-compat", &[ARB_texture_float], "ALPHA16F_ARB", [Disputed, Disputed]),
        ("gl4.2-compat", &[EXT_texture_integer], "ALPHA8I_EXT", [Renderable, Renderable]),
        ("gl4.3-compat", &[EXT_texture_integer], "ALPHA8I_EXT", [Disputed, Disputed]),
        ("gl4.6-compat", &[EXT_texture_snorm], "ALPHA_SNORM INTENSITY8_SNORM", [Disputed, Disputed]),
        ("gl4.6-compat", &[ARB_framebuffer_object], "LUMINANCE INTENSITY8 SLUMINANCE8", [Disputed, Disputed]),
        ("gl4.3-compat", &[ARB_framebuffer_object], "1 2", [Refused, Disputed]),
        ("gl4.6-compat", &[ARB_framebuffer_object, ARB_texture_float], "INTENSITY32F_ARB", [Disputed, Disputed]),
        ("gl4.6-compat", &[ARB_framebuffer_object, EXT_texture_integer], "LUMINANCE8I_EXT", [Disputed, Disputed]),
        ("es3.0", &[EXT_color_buffer_float], FLOATS, [Required, Required]),
        ("es3.1", &[EXT_color_buffer_half_float], "R16F RG16F RGB16F RGBA16F", [Renderable, Disputed]),
        ("es3.1", &[CHROMIUM_color_buffer_float_rgba], "RGBA32F", [Disputed, Disputed]),
        ("es3.2", &[CHROMIUM_color_buffer_float_rgb], "RGB32F", [Disputed, Disputed]),
        ("es3.1", &[OES_texture_stencil8], "STENCIL_INDEX8", [Required, Required]),
        ("es3.2", &[OES_depth32], "DEPTH_COMPONENT32", [Renderable, Disputed]),
        ("es3.2", &[EXT_render_snorm], "R8_SNORM RG8_SNORM RGBA8_SNORM", [Required, Required]),
        ("es3.2", &[EXT_texture_norm16], "R16 RG16 RGBA16", [Required, Required]),
        ("es3.2", &[EXT_texture_norm16], "RGB16 R16_SNORM RGB16_SNORM", [Refused, Disputed]),
        ("es3.2", &[EXT_texture_norm16, EXT_render_snorm], "R16_SNORM RG16_SNORM RGBA16_SNORM", [Required, Required]),
        ("es3.2", &[EXT_texture_format_BGRA8888], "BGRA_EXT BGRA8_EXT", [Disputed, Disputed]),
        ("es3.2", &[QCOM_render_shared_exponent], "RGB9_E5", [Required, Required]),
    ];
    for &(book, extensions, names, expected) in cases {
        let all = extensions.iter().copied();
        for format in set(names) {
            let support = |dialect| USAGES.map(|usage| format.support(dialect, usage));
            assert_eq!(
                support(all.clone().fold(dialect(book), Dialect::with)),
                expected,
                "{book} {format}"
            );
            for &missing in extensions {
                let fewer = all
                    .clone()
                    .filter(|&other| other != missing)
                    .fold(dialect(book), Dialect::with);
                assert_ne!(support(fewer), expected, "{book} {format} without {missing:?}");
            }
        }
    }
}

#[test]
fn no_extension_takes_support_away() {
    let rank =
        |support| [Refused, Disputed, Renderable, Required].iter().position(|&s| s == support);
    for plain in Rulebook::all().map(Dialect::new) {
        let everything = Extension::all().fold(plain, Dialect::with);
        for one in Extension::all().map(|extension| plain.with(extension)) {
            for (format, usage) in
                Format::all().flat_map(|format| USAGES.map(|usage| (format, usage)))
            {
                let ranks =
                    [plain, one, everything].map(|dialect| rank(format.support(dialect, usage)));
                assert!(ranks.is_sorted(), "{format} {usage:?} {one:?}");
            }
        }
    }
}

#[test]
fn some_formats_are_refused_whatever_the_extensions() {
    let never = set("SRGB SRGB_ALPHA");
    for book in Rulebook::all() {
        let everything = Extension::all().fold(Dialect::new(book), Dialect::with);
        let has_legacy = book.api() == Api::Compatibility || book.name() == "gl3.0";
        let refused = Format::all().filter(|format| {
            format.is_compressed()
                || never.contains(format)
                || (format.is_legacy() && !has_legacy && !format.to_string().ends_with("_SNORM"))
                || (!format.is_sized() && book.api() == Api::Es)
                || (!format.is_sized() && book.api() == Api::WebGl && !format.has_stencil())
        });
        for format in refused {
            assert_eq!(
                USAGES.map(|usage| format.support(everything, usage)),
                [Refused; 2],
                "{book} {format}"
            );
        }
    }
}
