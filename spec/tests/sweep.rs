//! Each extension of the registry has a verdict in `sweep.txt`, and the verdicts are in force.

use std::collections::BTreeMap;

use gloracle_spec::{
    Dialect, Extension, Feature, Format, Limit, Rule, Rulebook, Source, Usage, gl, registry, rules,
};

/// The first word of each extension's heading.
fn verdicts() -> BTreeMap<&'static str, &'static str> {
    let (mut verdicts, mut verdict) = (BTreeMap::new(), "");
    for line in include_str!("sweep.txt").lines() {
        match line.strip_prefix("== ") {
            Some(heading) => verdict = heading.split(':').next().unwrap(),
            None if line.starts_with("    ") => {
                for name in line.split_whitespace() {
                    assert_eq!(verdicts.insert(name, verdict), None, "{name} is listed twice");
                }
            }
            None => {}
        }
    }
    verdicts
}

fn extensions_with(wanted: &str) -> Vec<Extension> {
    let listed = verdicts().into_iter().filter(|&(_, verdict)| verdict == wanted);
    listed.map(|(name, _)| Extension::named(name).expect(name)).collect()
}

fn with_and_without(extension: Extension) -> impl Iterator<Item = (Dialect, Dialect)> {
    Rulebook::all().map(Dialect::new).map(move |plain| (plain.with(extension), plain))
}

#[test]
fn every_extension_of_the_registry_has_a_verdict() {
    let xml = std::str::from_utf8(khronos_api::GL_XML).unwrap().trim_start_matches('\u{feff}');
    let (registry, verdicts) = (roxmltree::Document::parse(xml).unwrap(), verdicts());
    let names: Vec<_> = registry
        .descendants()
        .filter(|node| node.has_tag_name("extension"))
        .filter(|node| {
            let mut apis = node.attribute("supported").unwrap().split('|');
            apis.any(|api| matches!(api, "gl" | "glcore" | "gles2"))
        })
        .map(|node| &node.attribute("name").unwrap()["GL_".len()..])
        .collect();
    let unswept: Vec<_> = names.iter().filter(|name| !verdicts.contains_key(*name)).collect();
    assert!(names.len() > 700 && unswept.is_empty(), "{unswept:?}");
    for (name, verdict) in verdicts {
        assert!(matches!(verdict, "modelled" | "unknown" | "allowed" | "harmless"), "{name}");
    }
}

#[test]
fn a_dialect_knows_exactly_the_extensions_that_are_modelled_or_leave_a_rule_unknown() {
    let mut listed = [extensions_with("modelled"), extensions_with("unknown")].concat();
    listed.sort();
    assert_eq!(listed, Extension::all().collect::<Vec<_>>());
}

#[test]
fn each_modelled_extension_changes_an_answer() {
    let differ = |(one, other): (Dialect, Dialect)| {
        let support = |format: Format, dialect| {
            [Usage::Renderbuffer, Usage::Texture].map(|usage| format.support(dialect, usage))
        };
        Feature::all().any(|it| one.offers(it) != other.offers(it))
            || Rule::all().any(|it| it.consequence(one) != it.consequence(other))
            || Limit::all().any(|it| it.minimum(one) != it.minimum(other))
            || Format::all().any(|it| support(it, one) != support(it, other))
    };
    let mut idle = extensions_with("modelled");
    idle.retain(|&extension| !with_and_without(extension).any(differ));
    assert_eq!(idle, []);
}

#[test]
fn each_extension_that_lifts_a_rule_lets_it_pass_and_is_cited() {
    for extension in extensions_with("unknown") {
        let mut lifted = 0;
        for ((with, without), rule) in
            with_and_without(extension).flat_map(|pair| Rule::all().map(move |rule| (pair, rule)))
        {
            let (after, before) = (rule.reading(with), rule.reading(without));
            if after != before {
                let (after, before) = (after.unwrap(), before.unwrap());
                assert!(after.optional && after.codes == before.codes, "{rule} {extension:?}");
                assert!(after.source == Source::Extension(extension) && after.note.is_some());
                lifted += 1;
            }
        }
        assert!(lifted > 0, "{extension:?}");
    }
    let front =
        Dialect::new(Rulebook::named("es3.0").unwrap()).with(Extension::NV_read_buffer_front);
    assert!(!rules::RB_TARGET.reading(front).unwrap().optional);
}

#[test]
fn an_enum_that_is_newer_than_the_registry_may_have_a_meaning() {
    // GL_SURFACE_COMPRESSION_EXT and GL_TEXTURE_UNNORMALIZED_COORDINATES_ARM, then no enums.
    let values = [0x96C0, 0x8F6A, 0x7FFF, 0x9800, gl::RENDERBUFFER];
    assert_eq!(values.map(registry::is_vendor_value), [true, true, false, false, false]);
}
