//! Reaching the device that the user means.

use serde_json::json;

use super::vendor::Vendor;
use crate::drivers::{ANGLE, LLVMPIPE, SOFTPIPE};
use crate::support::{Folder, gloracle, needs, run};

const NEGATIVE_WIDTH: &str = "rb_size_not_negative.renderbuffer.no_error";

#[test]
fn devices_are_listed_with_their_contexts_or_what_is_wrong_with_them() {
    let Some(vendor) = Vendor::with("devices") else { return };
    let text = vendor.gloracle(&["devices"]).exits(0).stdout;
    for part in
        ["0  Acme Broken", "| acme: no firmware", "crashed while starting", "2  software  <- used"]
    {
        assert!(text.contains(part) && !text.contains('\x1b'), "{part}: {text}");
    }
    let listed = vendor.gloracle(&["devices", "--format", "json"]).exits(0).json();
    let gpu = &listed["devices"][3];
    assert_eq!((&listed["default"], &gpu["software"]), (&json!(2), &json!(false)));
    assert_eq!(gpu["contexts"], json!(["gl4.5", "es3.2", "gl4.5-compat"]));
}

#[test]
fn the_first_device_that_works_is_taken_and_software_beside_a_gpu_is_pointed_out() {
    let Some(vendor) = Vendor::with("devices") else { return };
    let whole = vendor.passes(&[]);
    let which =
        "device: 2 (software), the first that works; device 0 (Acme Broken) does not initialise";
    assert!(whole.ran.stdout.contains(which), "{}", whole.ran.stdout);
    for text in [&whole.ran.stdout, &whole.ran.stderr, &vendor.folder.read("report.html")] {
        assert!(
            text.contains("this is a software renderer, though the machine has a GPU"),
            "{text}"
        );
    }
    assert_eq!(vendor.passes(&["--device", "software"]).ran.stderr, "");
}

#[test]
fn a_device_is_picked_by_number_name_or_renderer_and_never_replaced_by_another() {
    let Some(vendor) = Vendor::with("devices") else { return };
    for wanted in ["3", "FAST", "turbo 9000"] {
        let whole = vendor.run(&["--device", wanted, "--jobs", "2"], 1);
        assert!(whole.report["driver"].as_str().unwrap().starts_with("Acme Turbo"));
        assert_eq!(whole.report["findings"][0]["name"], NEGATIVE_WIDTH);
    }
    for (wanted, why) in
        [("0", "no firmware"), ("9", "has only 0 (Acme Broken)"), ("other", "is Acme Turbo")]
    {
        let error = vendor.gloracle(&["run", "--device", wanted]).exits(2).stderr;
        assert!(error.contains(why), "{error}");
    }
}

#[test]
fn a_reproducer_opens_the_device_and_the_context_of_the_run() {
    let Some(vendor) = Vendor::with("devices") else { return };
    vendor.run(&["--device", "3", "--context", "es3.1"], 1);
    let mut program = vendor.reproducer(NEGATIVE_WIDTH);
    assert!(run(&mut program, b"").exits(1).stdout.starts_with("Acme Turbo 9000, OpenGL ES"));
    let elsewhere = run(program.env("EGL_DEVICE", "2"), b"").exits(0).stdout;
    assert!(elsewhere.contains("seen on another renderer"), "{elsewhere}");
    run(program.env("EGL_LIBRARY", "/nowhere/libEGL.so"), b"").exits(2);
}

#[test]
fn a_reproducer_sets_the_variables_that_chose_the_driver() {
    let Some(vendor) = Vendor::with("").filter(|_| SOFTPIPE.is_here()) else { return };
    let flags = ["run", "--filter", "limit.max_samples", "--out", &vendor.folder.path("out")];
    SOFTPIPE.gloracle(&flags).exits(1);
    let mut program = vendor.reproducer("limit_minimum.glgetintegerv.max_samples");
    assert!(run(&mut program, b"").exits(1).stdout.starts_with("softpipe"));
}

#[test]
fn egl_1_4_with_no_extensions_gives_what_it_can() {
    let Some(vendor) = Vendor::with("old") else { return };
    assert_eq!(vendor.passes(&["--context", "es3.1"]).report["rules"], "es3.2");
    assert_eq!(vendor.passes(&["--context", "gl3.3-compat"]).report["rules"], "gl4.5-compat");
    assert_eq!(vendor.passes(&[]).report["rules"], "gl4.5-compat");
    // A core profile cannot be asked for, and another must not pass for it.
    assert!(
        vendor
            .gloracle(&["run", "--context", "gl4.5"])
            .exits(2)
            .stderr
            .contains("makes no such context")
    );
    let listed = vendor.gloracle(&["devices"]).exits(0).stdout;
    assert!(listed.contains("up to gl4.5-compat, es3.2 (EGL 1.4)"), "{listed}");
}

#[test]
fn core_functions_come_from_the_client_library_where_egl_need_not_give_them() {
    let Some(vendor) = Vendor::with("old es_only exported") else { return };
    let source = vendor.folder.write("empty.c", "");
    let client = [
        "-shared",
        "-o",
        &vendor.folder.path("libGLESv2.so"),
        &source,
        "-Wl,--no-as-needed",
        "-l:libGLESv2.so.2",
    ];
    if !needs(run(std::process::Command::new("cc").args(client), b"").status == Some(0), "libgles2")
    {
        return;
    }
    assert_eq!(vendor.passes(&[]).report["rules"], "es3.2");
    let out = vendor.folder.path("out");
    vendor
        .gloracle(&[
            "run",
            "--filter",
            "blit.color.renderbuffer.rgba8_to_srgb8_alpha8",
            "--out",
            &out,
        ])
        .exits(1);
    run(&mut vendor.reproducer("blit_same_format.glblitframebuffer.no_error"), b"").exits(1);
}

#[test]
fn no_pbuffer_and_no_config_are_needed() {
    for vendor in ["no_pbuffer", "no_config"].into_iter().filter_map(Vendor::with) {
        assert_eq!(vendor.passes(&[]).report["rules"], "gl4.5");
    }
    let Some(vendor) = Vendor::with("old no_pbuffer") else { return };
    assert!(vendor.gloracle(&["run"]).exits(2).stderr.contains("makes no OpenGL 3.0"));
}

#[test]
fn the_library_names_of_every_system_are_found_in_a_folder() {
    let Some(mut vendor) = Vendor::with("") else { return };
    let mut file = std::mem::replace(&mut vendor.library, vendor.folder.path(""));
    for name in ["libEGL.so", "libEGL.dll", "libEGL.dylib"] {
        std::fs::rename(&file, vendor.folder.path(name)).unwrap();
        file = vendor.folder.path(name);
        assert!(vendor.gloracle(&["devices"]).exits(0).stdout.contains(name));
    }
    vendor.passes(&[]);
    let empty = Folder::new();
    assert!(
        gloracle(["run", "--egl-library", &empty.path("")])
            .exits(2)
            .stderr
            .contains("none of libEGL.so.1")
    );
    let error = LLVMPIPE.gloracle(&["run", "--egl-library", "libc.so.6"]).exits(2).stderr;
    assert!(error.contains("it is no EGL library"), "{error}");
}

#[test]
fn angle_s_back_end_can_be_chosen() {
    if !ANGLE.is_here() {
        return;
    }
    let renderer = |back_end| ANGLE.gloracle(&["profile", "--device", back_end]).stdout;
    assert!(renderer("swiftshader").contains("SwiftShader"));
    let on_system_vulkan = renderer("vulkan");
    assert!(on_system_vulkan.contains("ANGLE (") && !on_system_vulkan.contains("SwiftShader"));
}
