//! The rule catalogue, the rulebooks and the registry.

use std::collections::HashSet;

use gloracle_spec::{
    Api, Codes, Dialect, Extension, Feature, Format, Rule, RuleSet, Rulebook, Support, Usage, gl,
    registry, rules,
};

fn book(name: &str) -> Rulebook {
    Rulebook::named(name).unwrap()
}

/// Each rulebook alone, and with each extension.
fn fullest() -> impl Iterator<Item = Dialect> {
    let extended = |book| Extension::all().map(move |extension| Dialect::new(book).with(extension));
    Rulebook::all().flat_map(extended)
}

#[test]
fn every_rule_has_a_unique_id_a_sentence_and_a_rulebook() {
    let mut ids = HashSet::new();
    for (index, rule) in Rule::all().enumerate() {
        assert!(ids.insert(rule.id()) && rule.index() == index, "{rule}");
        assert_eq!(Rule::named(&rule.id().to_lowercase()), Some(rule));
        assert!(rule.text().ends_with('.'), "{rule}");
        assert!(fullest().any(|dialect| rule.reading(dialect).is_some()), "{rule}");
    }
    assert_eq!(format!("{:12}|{:?}", rules::RB_TARGET, rules::RB_BOUND), "RB_TARGET   |RB_BOUND");
}

#[test]
fn wherever_a_rule_holds_it_has_a_source() {
    for book in Rulebook::all() {
        let extended = Extension::all().map(|extension| Dialect::new(book).with(extension));
        for (dialect, rule) in
            extended.flat_map(|dialect| Rule::all().map(move |rule| (dialect, rule)))
        {
            assert_eq!(
                rule.reading(dialect).map(|it| (it.codes, it.optional)),
                rule.consequence(dialect),
                "{rule} in {dialect:?}"
            );
        }
    }
}

#[test]
fn sources_name_the_document_and_the_place() {
    let source = |rule: Rule, dialect: Dialect| {
        rule.reading(dialect).map(|it| (it.source.to_string(), it.inferred)).unwrap()
    };
    #[rustfmt::skip]
    let expected = [
        (rules::RB_TARGET, "pages", "glRenderbufferStorageMultisample page, Errors", false),
        (rules::TEX_TARGET, "pages", "glTexImage2DMultisample page, Description", true),
        (rules::RB_SAMPLES_NOT_NEGATIVE, "pages", "OpenGL 3.2 core §2.5", true),
        (rules::RB_TARGET, "gl3.1", "OpenGL 3.1 §4.4.2", false),
        (rules::TEX_TARGET, "gl3.3-compat", "OpenGL 3.3 compatibility §3.9.6", false),
        (rules::TEX_TARGET, "gl4.4-compat", "OpenGL 4.4 core §8.8", false),
        (rules::BLIT_MASK, "es3.2", "OpenGL ES 3.2 §16.2.1", false),
    ];
    for (rule, name, text, inferred) in expected {
        assert_eq!(source(rule, book(name).into()), (text.into(), inferred));
    }
    let with_query = |name| Dialect::new(book(name)).with(Extension::ARB_internalformat_query);
    assert_eq!(
        source(rules::RB_SAMPLES_FORMAT, with_query("gl3.3")).0,
        "GL_ARB_internalformat_query"
    );
    assert_eq!(source(rules::RB_SAMPLES_FORMAT, with_query("gl4.6")).0, "OpenGL 4.6 core §9.2.4");
    assert!(
        rules::TEX_SAMPLES_NOT_ZERO
            .reading(book("gl4.1").into())
            .unwrap()
            .note
            .unwrap()
            .contains("6509")
    );
}

#[test]
fn rulebooks_know_their_api_and_version() {
    assert_eq!(Rulebook::all().count(), 27);
    assert_eq!(Rulebook::of(Api::Compatibility, (4, 1)), Rulebook::named("GL4.1-Compat"));
    assert_eq!((book("es3.1").api(), book("es3.1").version()), (Api::Es, (3, 1)));
    assert_eq!(Rulebook::of(Api::Es, (4, 0)), None);
    assert_eq!(format!("{} {:?}", Rulebook::PAGES, Rulebook::GL_4_6), "pages gl4.6");
}

#[test]
fn an_extension_applies_only_to_its_api() {
    let (storage, access) = (
        Extension::named("arb_texture_storage_multisample").unwrap(),
        Extension::ARB_direct_state_access,
    );
    let extended = |name| Dialect::new(book(name)).with(storage).with(storage).with(access);
    assert_eq!(extended("gl3.3").extensions().collect::<Vec<_>>(), [storage, access]);
    assert_eq!([extended("es3.0"), extended("pages")].map(|it| it.extensions().count()), [0, 0]);
    assert!(extended("gl3.3").offers(Feature::NamedTexStorage));
    assert!(!Dialect::new(book("gl3.3")).with(access).offers(Feature::NamedTexStorage));
    // `glFramebufferTexture` comes with GL 3.2, and its named form no earlier.
    let layered = |name| extended(name).offers(Feature::NamedLayeredAttachments);
    assert_eq!(["gl3.1", "gl3.2"].map(layered), [false, true]);
    assert!(Feature::all().any(|feature| feature == Feature::Base));
    assert!(Feature::all().all(|feature| fullest().any(|dialect| dialect.offers(feature))));
}

#[test]
fn sets_of_codes_and_rules() {
    let (first, second) =
        (Codes::INVALID_ENUM | Codes::NO_ERROR, Codes::INVALID_ENUM.or(Codes::INVALID_VALUE));
    assert_eq!((first & second, first - second), (Codes::of(0x500), Codes::of(0)));
    assert_eq!(
        format!("{:?}", first | second),
        "{GL_NO_ERROR or GL_INVALID_ENUM or GL_INVALID_VALUE}"
    );
    assert_eq!(second.values().collect::<Vec<_>>(), [0x500, 0x501]);
    assert!(
        Codes::of(gl::RGBA8).is_empty() && !first.is_empty() && !first.contains(gl::INVALID_VALUE)
    );
    let mut codes = first;
    codes |= second;
    assert_eq!(codes.names().count(), 3);

    let last = Rule::all().last().unwrap();
    let (first, second) = (
        RuleSet::of(&[rules::RB_TARGET, last, last]),
        [last, rules::RB_BOUND].into_iter().collect::<RuleSet>(),
    );
    assert_eq!((first & second, first - second), (last.into(), rules::RB_TARGET.into()));
    assert_eq!(format!("{:?}", first | second), format!("{{RB_TARGET, RB_BOUND, {last}}}"));
    assert!(
        first.contains(last)
            && !first.contains(rules::RB_BOUND)
            && !first.is_empty()
            && RuleSet::EMPTY.is_empty()
    );
    let mut all = first;
    all |= second;
    assert_eq!(all.len(), 3);
}

#[test]
fn no_set_of_one_or_two_rules_is_empty() {
    for (one, other) in Rule::all().flat_map(|one| Rule::all().map(move |other| (one, other))) {
        assert!(!RuleSet::of(&[one, other]).is_empty(), "{one} and {other}");
    }
}

#[test]
fn the_registry_takes_names_as_people_type_them() {
    assert_eq!(["GL_RGBA8", "rgba8", "Gl_Rgba8"].map(registry::enum_value), [Some(0x8058); 3]);
    assert_eq!(["GL_RGBA9", "", "é"].map(registry::enum_value), [None; 3]);
    assert_eq!(
        [0x8D56, 0x1003].map(registry::enum_name),
        [Some("GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE"), Some("GL_TEXTURE_INTERNAL_FORMAT")]
    );
    assert_eq!(registry::function_name("GLCLEAR"), Some("glClear"));
    assert!(
        registry::enums().any(|it| it == ("GL_MAX_SAMPLES", 0x8D57))
            && registry::function_names().any(|it| it == "glBegin")
    );
    assert_eq!(
        [gl::TEXTURE_EXTERNAL_OES, gl::TEXTURE_2D, gl::COMPRESSED_RGBA_S3TC_DXT1_EXT, u32::MAX]
            .map(registry::is_vendor_value),
        [true, false, false, false]
    );
}

#[test]
fn texture_only_formats_are_stored_as_named() {
    let stored =
        |format, support, usage| Format::of(format).unwrap().is_stored_as_named(support, usage);
    assert!(
        stored(gl::RGB8, Support::Renderable, Usage::Texture)
            && stored(gl::RGBA4, Support::Required, Usage::Renderbuffer)
    );
    assert!(
        !stored(gl::RGB8, Support::Renderable, Usage::Renderbuffer)
            && !stored(gl::RGB4, Support::Renderable, Usage::Texture)
    );
    assert!(!stored(gl::RGB8, Support::Disputed, Usage::Texture));
}

#[test]
fn what_webgl_adds_cites_its_own_heading() {
    let source =
        gloracle_spec::rules::BLIT_SIZE_FITS.reading(Rulebook::WEBGL_2.into()).unwrap().source;
    assert!(source.to_string().contains("blitFramebuffer rectangle"), "{source}");
}
