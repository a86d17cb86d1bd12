//! One test a script file, and the checks that every rule and every statement has a script.

use std::sync::LazyLock;

use gloracle_spec::{Dialect, Rule, Rulebook, STATEMENTS};

use crate::script::{Isolated, Script, parse};

static SETUP: LazyLock<Vec<Script>> =
    LazyLock::new(|| parse("setup", include_str!("../scripts/setup.script")));

macro_rules! files {
    ($($file:ident),*) => {
        $(mod $file {
            use super::*;

            pub static RESULTS: LazyLock<Vec<(&str, Isolated)>> = LazyLock::new(|| {
                let text = include_str!(concat!("../scripts/", stringify!($file), ".script"));
                parse(stringify!($file), text).iter().map(|script| (script.name, script.run(&SETUP))).collect()
            });

            #[test]
            fn scripts_hold() {
                assert!(!RESULTS.is_empty());
            }
        })*

        fn isolated() -> Isolated {
            [$(&*$file::RESULTS),*].into_iter().flatten().flat_map(|(_, isolated)| isolated.clone()).collect()
        }
    };
}

files!(
    pages,
    storage,
    images,
    devices,
    errors,
    objects,
    framebuffers,
    transfers,
    blits,
    reads,
    ordinary,
    settings,
    named,
    implicit,
    webgl,
    state,
    writes,
    queries,
    sweep,
    disputes,
    contents,
    values,
    probes,
    views,
    doubts,
    outside
);

#[test]
fn each_rule_is_isolated_wherever_its_behaviour_differs() {
    let isolated = isolated();
    let mut untested = Vec::new();
    for (rule, book) in Rule::all().flat_map(|rule| Rulebook::all().map(move |book| (rule, book))) {
        let behaviour = rule.consequence(Dialect::new(book));
        if behaviour.is_some()
            && !isolated
                .iter()
                .any(|&(tested, dialect)| tested == rule && rule.consequence(dialect) == behaviour)
        {
            untested.push(format!("{rule} in {book}"));
        }
    }
    assert_eq!(untested, [""; 0]);
}

#[test]
fn each_statement_of_the_pages_names_a_script_that_tests_its_rule() {
    for statement in STATEMENTS {
        let script = pages::RESULTS.iter().find(|(name, _)| *name == statement.test);
        let tested = script.is_some_and(|(_, isolated)| {
            isolated.contains(&(statement.rule, Rulebook::PAGES.into()))
        });
        assert!(tested, "{statement:?}");
    }
}
