//! Lines of logs, whoever printed them.

use super::{explain, paste, question, questions};

#[test]
fn each_message_points_to_its_rule() {
    let messages = paste("messages");
    let labelled = messages.lines().filter(|line| !line.starts_with('#'));
    let wrong: Vec<_> = labelled
        .map(|line| line.split_once(' ').unwrap())
        .filter_map(|(rule, message)| {
            let asked = question(message, &[]);
            let is_web = asked["rulebook"] == "webgl2";
            let is_right = asked["rule"].as_str().unwrap_or("-") == rule
                && (is_web || !message.contains("WebGL"));
            (!is_right).then(|| format!("{message}\n  {} in {}", asked["rule"], asked["rulebook"]))
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_size_or_a_line_number_is_no_error_code() {
    for text in [
        "window 1280x720 created, no error",
        "error at line 1282 of main.c",
        "GL error: size 1280 x 720",
    ] {
        assert!(explain(text, &[]).exits(2).stderr.contains("found no GL call"), "{text}");
    }
}

#[test]
fn the_version_that_gives_the_reported_code_leads() {
    let line = "error 0x501 in glRenderbufferStorageMultisample(samples=16, width=8, height=8)";
    assert_eq!(question(line, &[])["rulebook"], "gl4.1");
    let summary = question(line, &["--rules", "gl4.6"])["summary"].to_string();
    assert!(
        summary.contains("16 samples") && summary.contains("names GL_INVALID_OPERATION"),
        "{summary}"
    );
    let versioned = format!("GL_VERSION: OpenGL ES 3.1 Example\n{}", line.replace("501", "502"));
    assert_eq!(question(&versioned, &[])["rulebook"], "es3.1");
}

#[test]
fn an_error_that_no_rule_gives_is_not_explained_away() {
    let line = "GL_INVALID_ENUM after glRenderbufferStorageMultisample(GL_RENDERBUFFER, 4, GL_RGBA8, 8, 8)";
    let asked = question(line, &[]);
    assert!(
        asked["rule"].is_null() && asked["summary"].to_string().contains("an earlier call"),
        "{asked}"
    );
}

#[test]
fn a_traceback_is_one_question() {
    let asked = question(&paste("traceback"), &[]);
    assert_eq!(
        asked["call"],
        "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 32, GL_RGBA32F, 640, 480, GL_TRUE)"
    );
    assert_eq!(asked["rule"], "TEX_SAMPLES_FORMAT");
}

#[test]
fn a_warning_belongs_to_the_call_before_it_and_repeats_count_once() {
    let rules: Vec<_> =
        questions(&paste("retrace"), &[]).iter().map(|it| it["rule"].to_string()).collect();
    assert_eq!(rules, ["null", "\"RB_SAMPLES_FORMAT\"", "\"FB_USED_COMPLETE\""]);
    let apart = question("Error in glTexImage2DMultisample\n  code: GL_INVALID_OPERATION", &[]);
    assert!(apart["summary"].to_string().contains("raised GL_INVALID_OPERATION"), "{apart}");
}

#[test]
fn a_function_that_is_not_found_is_a_matter_of_the_version() {
    let fix = |line| question(line, &[])["fix"].to_string();
    assert!(
        fix("TypeError: gl.renderbufferStorageMultisample is not a function").contains("'webgl2'")
    );
    assert!(
        fix("Attempt to call an undefined function glTexImage2DMultisample")
            .contains("gl3.2 or later")
    );
}
