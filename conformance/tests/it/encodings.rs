//! Files give the same result however they were saved or typed.

use crate::support::{Folder, check, gloracle, read};

fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let each_line = |before, after| {
        text.lines().map(|line| format!("{before}{line}{after}")).collect::<String>().into()
    };
    vec![
        ("a byte order mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", wide(&format!("\u{feff}{text}").replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", wide(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("UTF-16 with no mark", wide(text, u16::to_le_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(text).0.into()),
        ("CRLF", each_line("", "\r\n")),
        ("indentation", each_line(" \t", "  \n")),
        ("colour codes", each_line("\x1b[1m", "\x1b[0m\n")),
        ("blank lines at the end", format!("{text}\n\n").into()),
        ("no last line end", text.trim_end().into()),
    ]
}

fn typed_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let numbers = text
        .replace("GL_RGBA8,", "0x8058,")
        .replace("GL_RGBA8 ", "32856 ")
        .replace("GL_INVALID_VALUE", "1281")
        .replace("GL_NO_ERROR", "0");
    let typed = [
        ("upper case", text.to_uppercase()),
        ("lower case", text.to_lowercase()),
        ("no prefix", text.replace("GL_", "")),
        ("numbers", numbers),
    ];
    typed.into_iter().map(|(name, text)| (name, text.into())).chain(saved_forms(text)).collect()
}

fn all_alike(text: &str, forms: Vec<(&str, Vec<u8>)>, result: impl Fn(&[u8]) -> String) {
    let expected = result(text.as_bytes());
    assert!(!expected.ends_with("[exit 2]"), "{expected}");
    for (name, bytes) in forms {
        assert_eq!(result(&bytes), expected, "{name}");
    }
}

#[test]
fn traces() {
    let text = read("conformance/tests/data/every_kind.txt");
    all_alike(&text, typed_forms(&text), |bytes| check(bytes, &[]).screen());
    let spaced = check(text.replace('\n', "\n\n"), &["--format", "json"]).json();
    assert_eq!(spaced["violations"][0]["line"], 15);
}

#[test]
fn profiles() {
    let folder = Folder::new();
    let result = |bytes: &[u8]| {
        gloracle(["profile", "--profile", &folder.write("profile", bytes)]).screen().to_lowercase()
    };
    let text = gloracle(["profile", "--profile", "es3.0-min"]).stdout;
    all_alike(&text, typed_forms(&text), result);
    let json = gloracle(["profile", "--profile", "es3.0-min", "--format", "json"]).stdout;
    all_alike(&json, saved_forms(&json), result);
    let glxinfo = read("conformance/tests/data/glxinfo.txt");
    all_alike(&glxinfo, saved_forms(&glxinfo), result);
}

#[test]
fn pastes_and_device_reports() {
    let folder = Folder::new();
    for name in
        ["pastes/plain_depth", "pastes/traceback", "pastes/log_callback_mesa", "devices/chrome_gpu"]
    {
        let text = read(&format!("conformance/tests/data/{name}.txt"));
        let command: &[&str] =
            if name.starts_with("pastes") { &["explain"] } else { &["profile", "--profile"] };
        all_alike(&text, saved_forms(&text), |bytes| {
            gloracle([command, &[&folder.write("text", bytes)]].concat()).screen()
        });
    }
}

#[test]
fn vectors() {
    let folder = Folder::new();
    for name in ["rule.json", "rule.ron"] {
        let text = read(&format!("conformance/tests/data/v1/{name}"));
        let mut forms = saved_forms(&text);
        forms.push((
            "numbers",
            text.replace("[\"GL_NO_ERROR\"]", "[0]")
                .replace("[\"GL_RENDERBUFFER\"", "[\"renderbuffer\"")
                .into(),
        ));
        all_alike(&text, forms, |bytes| {
            gloracle(["run", "--driver", "model", "--vectors", &folder.write(name, bytes)]).screen()
        });
    }
}

#[test]
fn baselines() {
    let (folder, text) = (Folder::new(), "# Café\nlimit.max_samples,Fail,0.1\n");
    let flags = [
        "run",
        "--driver",
        "model",
        "--profile",
        "gl3.3-min",
        "--limit",
        "GL_MAX_SAMPLES=2",
        "--filter",
        "limit.max_samples",
        "--baseline",
    ];
    all_alike(text, typed_forms(text), |bytes| {
        gloracle([&flags[..], &[&folder.write("baseline.csv", bytes)]].concat()).exits(0).screen()
    });
}
