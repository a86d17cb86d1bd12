//! Several calls, each in the state that the earlier ones left.

use super::{explain, paste, questions};

/// The line and the rule of each call that has one.
fn troubles(text: &str, flags: &[&str]) -> Vec<String> {
    let all = questions(text, flags);
    all.iter().filter_map(|it| Some(format!("{} {}", it["line"], it["rule"].as_str()?))).collect()
}

#[test]
fn a_later_call_fails_for_what_an_earlier_one_did() {
    assert_eq!(troubles(&paste("glow"), &[]), ["4 TEX_MUTABLE"]);
    assert_eq!(troubles(&paste("scaled_resolve_py"), &[]), ["11 BLIT_SAME_SIZE"]);
    let unbound = "glBindRenderbuffer(GL_RENDERBUFFER, 0);\nglRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8);";
    assert_eq!(troubles(unbound, &[]), ["2 RB_BOUND"]);
}

#[test]
fn an_incomplete_framebuffer_names_its_images_checked_or_not() {
    assert_eq!(troubles(&paste("plain_depth"), &[]), ["14 FB_SAME_SAMPLES"]);
    assert_eq!(troubles(&paste("unchecked_js"), &[]), ["13 FB_SAME_SAMPLES"]);
    let said = explain(&paste("unchecked_js"), &[]).stdout;
    assert!(
        said.contains("GL_COLOR_ATTACHMENT0, from line 5")
            && said.contains("GL_DEPTH_ATTACHMENT, from line 8"),
        "{said}"
    );
}

#[test]
fn the_arms_of_an_if_exclude_each_other_and_equal_conditions_agree() {
    let sound = paste("branches");
    assert_eq!(troubles(&sound, &[]), [""; 0]);
    assert!(explain(&sound, &[]).stdout.starts_with("No mistake is found"));
    let apart = sound.replacen("m_samples > 1", "m_smooth", 1);
    assert_eq!(troubles(&apart, &[]), ["17 FB_SAME_SAMPLES"]);
    let store = "glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 1, GL_RGBA8, 8, 8, 1);";
    for form in [
        "#ifdef A\nX\n#else\nX\n#endif",
        "if (a) X else if (b) { X } else X",
        "if a:\n  X\nelif b:\n  X",
    ] {
        assert_eq!(troubles(&form.replace('X', store), &[]), [""; 0], "{form}");
    }
    assert_eq!(troubles(&format!("if (a) {store}\n{store}"), &[]), ["2 TEX_MUTABLE"]);
}

#[test]
fn what_stands_in_for_a_variable_is_never_told_as_a_fact() {
    let query = |storage: &str, name: &str| {
        let text = format!(
            "glRenderbufferStorageMultisample(GL_RENDERBUFFER, {storage});\n\
             glGetRenderbufferParameteriv(GL_RENDERBUFFER, GL_RENDERBUFFER_{name}, &it);"
        );
        questions(&text, &["--rules", "gl4.6"])[1]["answers"][0]["then"].clone()
    };
    assert_eq!(query("3, GL_RGBA8, 20, h", "WIDTH"), "it gives 20");
    assert!(query("3, GL_RGBA8, 20, h", "HEIGHT").is_null());
    assert!(query("3, GL_RGBA8, 20, h", "SAMPLES").is_null());
    let two_counts = paste("branches").replace("m_samples, GL_DEPTH", "m_depth_samples, GL_DEPTH");
    let summary = questions(&two_counts, &[]).pop().unwrap()["summary"].to_string();
    assert!(summary.contains("depends on `m_samples` and `m_depth_samples`"), "{summary}");
}

#[test]
fn an_error_beside_the_code_goes_to_the_call_that_can_raise_it() {
    let last = questions(&paste("question"), &[]).pop().unwrap();
    assert!(
        last["summary"].to_string().contains("glTexParameteri raised GL_INVALID_ENUM"),
        "{last}"
    );
    let commented =
        "glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, n, GL_RGBA8, w, h, 1); // 0x502 here";
    assert_eq!(troubles(commented, &[]), ["1 TEX_SAMPLES_FORMAT"]);
}

#[test]
fn calls_outside_the_model_are_listed_and_a_program_s_own_are_not() {
    let text =
        "list.clear();\nbindTexture(atlas);\nglUseProgram(p);\nglBindTexture(GL_TEXTURE_2D, t);";
    let calls: Vec<_> = questions(text, &[]).iter().map(|it| it["call"].to_string()).collect();
    assert_eq!(calls, ["\"glUseProgram\"", "\"glBindTexture(GL_TEXTURE_2D, t)\""]);
}

#[test]
fn the_cause_leads_and_not_the_call_that_suffers_from_it() {
    let text = paste("unchecked_js")
        .replace("gl.drawBuffers([gl.COLOR_ATTACHMENT0])", "gl.clear(gl.COLOR_BUFFER_BIT)");
    assert_eq!(troubles(&text, &[]), ["14 FB_USED_COMPLETE", "13 FB_SAME_SAMPLES"]);
    assert!(explain(&text, &[]).stdout.starts_with("Line 13: "));
}

#[test]
fn a_check_that_nobody_asked_about_comes_after_the_questions() {
    let later = "\ngl.bindRenderbuffer(gl.RENDERBUFFER, null);";
    let all = questions(&(paste("unchecked_js") + later), &[]);
    let implied: Vec<_> = all.iter().map(|it| it["implied"] == true).collect();
    assert!(implied.is_sorted() && implied.ends_with(&[false, true]), "{implied:?}");
}
