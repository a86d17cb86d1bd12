//! Algebraic laws and round trips.

use gloracle::model::{Function, Values};
use gloracle::spec::{Codes, Rule, RuleSet, gl};
use gloracle::{Command, ModelDriver, Profile};
use quickcheck::{Gen, QuickCheck, Testable};

use crate::support::{Folder, gloracle};

fn holds(cases: u64, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(cases).quickcheck(property);
}

fn rules(picks: &[u8]) -> RuleSet {
    Rule::all().filter(|rule| picks.contains(&(rule.index() as u8))).collect()
}

#[test]
fn sets_of_rules_are_a_boolean_algebra() {
    fn law(a: Vec<u8>, b: Vec<u8>, c: Vec<u8>) -> bool {
        let (a, b, c) = (rules(&a), rules(&b), rules(&c));
        a | b == b | a
            && a & (b | c) == (a & b) | (a & c)
            && a - (b | c) == (a - b) & (a - c)
            && (a | b).len() + (a & b).len() == a.len() + b.len()
            && a.iter().collect::<RuleSet>() == a
    }
    holds(200, law as fn(_, _, _) -> _);
}

#[test]
fn a_union_of_codes_has_what_either_has() {
    fn law(a: Vec<u8>, b: Vec<u8>) -> bool {
        let code = |pick: &u8| Codes::of(gl::INVALID_ENUM + u32::from(pick % 7));
        let [a, b] =
            [a, b].map(|picks| picks.iter().take(3).map(code).fold(Codes::NONE, Codes::or));
        (0x500..0x507).all(|it| (a | b).contains(it) == (a.contains(it) || b.contains(it)))
            && a.meets(b) == a.values().any(|it| b.contains(it))
    }
    holds(200, law as fn(_, _) -> _);
}

#[test]
fn a_set_of_values_is_its_ranges_in_any_order() {
    fn law(ends: Vec<(i8, u8)>, probe: i8) -> bool {
        let ranges = ends
            .iter()
            .take(6)
            .map(|&(start, length)| start.into()..=i32::from(start) + i32::from(length % 20));
        let values: Values = ranges.clone().collect();
        values == ranges.clone().rev().collect()
            && values.contains(probe.into()) == ranges.clone().any(|it| it.contains(&probe.into()))
    }
    holds(500, law as fn(_, _) -> _);
}

fn command(function: usize, words: &[u32]) -> Option<Command> {
    let function = Function::ALL[function % Function::ALL.len()];
    Command::from_words(function, words.get(..function.zeroed().words().len())?)
}

#[test]
fn a_command_survives_its_words_and_its_text() {
    fn law(calls: Vec<(usize, Vec<u32>)>) -> bool {
        let commands: Vec<_> =
            calls.iter().filter_map(|(function, words)| command(*function, words)).collect();
        let explained =
            commands.iter().filter(|it| !it.function().is_probe() && **it != Command::GetError);
        let texts: Vec<_> = explained.map(Command::to_string).collect();
        let arguments = ["explain", "--rules", "gl4.6", "--format", "json", "glGetError()"];
        let read =
            gloracle(arguments.into_iter().chain(texts.iter().map(String::as_str))).exits(0).json();
        // `explain` abridges lists and pixel data, and adds a check of a framebuffer that lacks one.
        let is_read_as = |text: &str, call: &str| {
            let is_abridged =
                ["{", "&", "TexImage2D(", "TexImage3D("].iter().any(|it| text.contains(it));
            if is_abridged {
                call.split('(').next() == text.split('(').next()
            } else {
                call == text
            }
        };
        let mut calls =
            read["questions"].as_array().unwrap().iter().filter_map(|it| it["call"].as_str());
        commands.iter().all(|it| Command::from_words(it.function(), &it.words()) == Some(*it))
            && texts.iter().all(|text| calls.any(|call| is_read_as(text, call)))
    }
    holds(20, law as fn(_) -> _);
}

#[test]
fn a_profile_survives_text_and_json() {
    fn law(driver: ModelDriver) -> bool {
        let folder = Folder::new();
        let text = folder.write("profile.txt", driver.profile().to_string());
        let json = folder.write(
            "profile.json",
            gloracle(["profile", "--profile", &text, "--format", "json"]).stdout,
        );
        [text, json].iter().all(|path| Profile::load(path).unwrap() == *driver.profile())
    }
    holds(20, law as fn(_) -> _);
}

#[test]
fn vectors_survive_json_and_ron() {
    fn law(driver: ModelDriver, family: usize) -> bool {
        let folder = Folder::new();
        let profile = folder.write("profile.txt", driver.profile().to_string());
        let (out, family) = (
            folder.path("vectors"),
            ["rule.*", "errors.*", "call.*", "object.*", "odd.*"][family % 5],
        );
        for format in ["json", "ron"] {
            gloracle([
                "vectors",
                "--out",
                &out,
                "--profile",
                &profile,
                "--filter",
                family,
                "--filter",
                "rule.*valid",
                "--format",
                format,
            ])
            .exits(0);
        }
        // Reading a folder fails unless the two files of a case say the same.
        gloracle(["run", "--driver", "model", "--vectors", &out]).exits(0).stdout.contains(" Pass")
    }
    holds(6, law as fn(_, _) -> _);
}
