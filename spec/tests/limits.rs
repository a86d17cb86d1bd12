//! The limits, against the state tables of each specification.

use gloracle_spec::{Api, Dialect, Extension, Limit, Rulebook, gl, registry};

/// One row for each edition, in the order of `Limit::all`; 0 is "no such limit".
#[rustfmt::skip]
const MINIMUMS: [(&str, [i32; 15]); 15] = [
    ("pages", [ 1024,  256,  1024, 4, 1, 1, 1, 48, 8,     0,     0,    0, 0, 8, 1]),
    ("gl3.0", [ 1024,  256,  1024, 4, 0, 0, 0, 16, 8,     0,     0,    0, 0, 8, 0]),
    ("gl3.1", [ 1024,  256,  1024, 4, 0, 0, 0, 32, 8,     0,     0,    0, 0, 8, 0]),
    ("gl3.2", [ 1024,  256,  1024, 4, 1, 1, 1, 48, 8,     0,     0,    0, 0, 8, 1]),
    ("gl3.3", [ 1024,  256,  1024, 4, 1, 1, 1, 48, 8,     0,     0,    0, 0, 8, 1]),
    ("gl4.0", [ 1024,  256,  1024, 4, 1, 1, 1, 80, 8,     0,     0,    0, 0, 8, 1]),
    ("gl4.1", [16384, 2048, 16384, 4, 1, 1, 1, 80, 8,     0,     0,    0, 0, 8, 1]),
    ("gl4.2", [16384, 2048, 16384, 4, 1, 1, 1, 80, 8,     0,     0,    0, 0, 8, 1]),
    ("gl4.3", [16384, 2048, 16384, 4, 1, 1, 1, 96, 8, 16384, 16384, 2048, 4, 8, 1]),
    ("gl4.4", [16384, 2048, 16384, 4, 1, 1, 1, 80, 8, 16384, 16384, 2048, 4, 8, 1]),
    ("gl4.5", [16384, 2048, 16384, 4, 1, 1, 1, 80, 8, 16384, 16384, 2048, 4, 8, 1]),
    ("gl4.6", [16384, 2048, 16384, 4, 1, 1, 1, 80, 8, 16384, 16384, 2048, 4, 8, 1]),
    ("es3.0", [ 2048,  256,  2048, 4, 0, 0, 0, 32, 4,     0,     0,    0, 0, 4, 0]),
    ("es3.1", [ 2048,  256,  2048, 4, 1, 1, 1, 48, 4,  2048,  2048,    0, 4, 4, 1]),
    ("es3.2", [ 2048,  256,  2048, 4, 1, 1, 1, 96, 4,  2048,  2048,  256, 4, 4, 1]),
];

fn dialect(name: &str) -> Dialect {
    Rulebook::named(name).unwrap().into()
}

fn minimums(dialect: Dialect) -> Vec<Option<i32>> {
    Limit::all().map(|limit| limit.minimum(dialect)).collect()
}

#[test]
fn each_edition_has_the_minimums_of_its_state_tables() {
    for (name, row) in MINIMUMS {
        assert_eq!(minimums(dialect(name)), row.map(|n| (n != 0).then_some(n)), "{name}");
    }
}

#[test]
fn the_two_profiles_have_the_same_minimums() {
    for book in Rulebook::all().filter(|book| book.api() == Api::Compatibility) {
        let core = Rulebook::of(Api::Core, book.version()).unwrap();
        assert_eq!(minimums(book.into()), minimums(core.into()), "{book}");
    }
}

#[test]
fn extensions_add_and_raise_limits() {
    use Extension::*;
    let changes = |name, extension| -> Vec<i32> {
        let (before, after) = (minimums(dialect(name)), minimums(dialect(name).with(extension)));
        after
            .into_iter()
            .zip(before)
            .filter(|(new, old)| new != old)
            .flat_map(|(new, _)| new)
            .collect()
    };
    assert_eq!(changes("gl3.1", ARB_texture_multisample), [1, 1, 1, 1]);
    assert_eq!(changes("gl4.0", ARB_framebuffer_no_attachments), [1024, 1024, 256, 4]);
    assert_eq!(changes("gl4.1", ARB_framebuffer_no_attachments), [16384, 16384, 2048, 4]);
    assert_eq!(changes("es3.1", OES_geometry_shader), [64, 256]);
    assert_eq!(changes("es3.1", EXT_geometry_shader), [64, 256]);
    assert_eq!(changes("es3.2", OES_geometry_shader), [0; 0]);
}

#[test]
fn names_and_values_agree_with_the_registry() {
    for limit in Limit::all() {
        assert_eq!(registry::enum_value(limit.name()), Some(limit.pname()));
        assert_eq!(Limit::of(limit.pname()), Some(limit));
        assert_eq!(limit.to_string(), limit.name());
        let camel_case = limit.name()["GL_".len()..].replace('_', "");
        assert!(format!("{limit:?}").eq_ignore_ascii_case(&camel_case), "{limit:?}");
    }
    assert_eq!(Limit::of(gl::MAX_3D_TEXTURE_SIZE), None);
}

#[test]
fn a_name_may_have_any_case_and_no_prefix() {
    for name in ["GL_MAX_SAMPLES", "max_samples", "gl_Max_Samples"] {
        assert_eq!(Limit::named(name), Some(Limit::MaxSamples));
    }
    for name in ["", "GL_", "MAX_SAMPLE", "GL_RGBA8"] {
        assert_eq!(Limit::named(name), None);
    }
}
