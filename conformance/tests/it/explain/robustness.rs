//! Text that is too long, hostile, or saved in another way.

use gloracle::model::Function;

use super::{capped, explain, paste, questions};
use crate::support::{SIXTEEN, gloracle};

#[test]
fn every_command_of_the_model_is_read_by_name_and_with_variables() {
    let functions = Function::ALL.iter().filter(|it| !it.is_probe());
    let names: Vec<_> = functions.clone().map(|it| it.name().to_owned()).collect();
    let calls = functions.map(|function| {
        let arguments: Vec<_> =
            function.parameters().iter().map(|it| format!("my_{}", it.name)).collect();
        format!("{}({});", function.name(), arguments.join(", "))
    });
    for lines in [names, calls.collect()].iter().flat_map(|all| all.chunks(20)) {
        let all = questions(&lines.join("\n"), &[]);
        for (index, line) in lines.iter().enumerate() {
            let asked =
                all.iter().find(|it| it["line"] == index + 1).unwrap_or_else(|| panic!("{line}"));
            assert_ne!(asked["answers"][0]["verdict"], "not read", "{asked}");
        }
    }
}

#[test]
fn no_call_is_sure_to_fail_when_nothing_is_known_of_it() {
    let names = Function::ALL.iter().filter(|it| !it.is_probe()).map(|it| it.name());
    let flags = ["explain", "--rules", "gl4.6", "--format", "json"];
    let json = gloracle(flags.into_iter().chain(names)).exits(0).json();
    let failing = json["questions"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["answers"][0]["verdict"] == "always fails");
    assert_eq!(failing.map(|it| it["summary"].to_string()).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn oversized_texts_are_answered_or_refused_within_a_memory_cap() {
    let said = |text: &str, status| {
        capped(&["explain", "-"], text).exits(status).screen().replace("\n              ", " ")
    };
    let filling = |piece: &str| piece.repeat((1 << 18) / piece.len());
    assert!(said(&filling(&format!("{SIXTEEN};\n")), 0).contains("only the first 300"));
    assert!(said(&filling("FBO status = 0x8d56\n"), 0).contains("answered once"));
    let unknowns: String = (0..200).map(|it| format!("if (c{it}) glRenderbufferStorageMultisample(GL_RENDERBUFFER, s{it}, f{it}, w{it}, h{it});\n")).collect();
    assert!(said(&unknowns, 0).contains("too much that is unknown"));
    assert!(said(&filling("glClear("), 2).contains("never closed"));
    for piece in
        ["(", "\"", "/*", "if(a)", "a=", "#if\n", "baseOperation err ", "word\n", "glFoo()"]
    {
        assert!(said(&filling(piece), 2).starts_with("error: "), "{piece}");
    }
    assert!(said(&"(".repeat((4 << 20) - 1), 2).contains("found no GL call"));
    assert!(said(&"x\n".repeat(3 << 20), 2).contains("limit of 4 MiB"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let texts = [
        "glRenderbufferStorageMultisample(GL_RENDERBUFFER, a\x07 ? \"\x1b]0;x\" : 4, f\u{9b}, 8, 8)",
        "#if \x1bc\nglRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8);\n#else\nglBindRenderbuffer(GL_RENDERBUFFER, 0);\n#endif\nglRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8);",
        "nothing \x1b]0;title\x07 here",
    ];
    for text in texts {
        let screen = explain(text, &["--verbose"]).screen();
        assert!(
            screen.contains('\u{fffd}')
                && !screen.contains(|it: char| it.is_control() && it != '\n'),
            "{screen:?}"
        );
    }
}

#[test]
fn a_damaged_paste_gets_an_answer_or_an_error() {
    let mut random = fastrand::Rng::with_seed(1);
    let pieces = [
        "(", ")", "{", "}", "[", "]", ",", "?", ":", "\n", " if ", " else ", "\"", "é", "=", "-",
        ";", "|",
    ];
    for name in
        ["branches", "glow", "scaled_resolve_py", "traceback", "unchecked_js", "retrace"].repeat(25)
    {
        let mut text: Vec<String> =
            paste(name).split_inclusive([' ', '(', ',', ')']).map(String::from).collect();
        for _ in 0..6 {
            let place = random.usize(..text.len());
            text[place] = random.choice(pieces).unwrap().into();
        }
        let ran = explain(&text.concat(), &["--rules", "gl4.6", "--verbose"]);
        assert!(matches!(ran.status, Some(0 | 2)), "{}\n{}", text.concat(), ran.stderr);
    }
}
