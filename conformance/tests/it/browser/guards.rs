//! The server's guards, and each way in which a person's tab can end.

use std::io::Write;
use std::process::Command;

use serde_json::json;

use super::stand_in::{StandIn, response};
use super::{Started, cases_with, program};
use crate::support::{Folder, PROGRAM, Ran, gloracle};

const STORAGE: &str = "gl.renderbufferStorage(";

fn serving(subcommand: &str, flags: &[&str]) -> (Started, StandIn) {
    let mut started = Started::new(&mut program(subcommand, flags));
    let page = StandIn::of(&mut started);
    (started, page)
}

/// Runs some forty cases, each with one order that holds [`STORAGE`].
fn running(folder: &Folder, timeout: &str) -> (Started, StandIn) {
    let (filter, results) = ("format.renderbuffer_single.rgb*.max", folder.path("results"));
    let flags =
        ["--filter", filter, "--results", &results, "--timeout", timeout, "--format", "json"];
    serving("run", &flags)
}

#[track_caller]
fn assert_printable(ran: &Ran) {
    assert!(!ran.screen().contains(|it: char| it.is_control() && it != '\n'), "{:?}", ran.screen());
}

/// The refusals changed nothing: the program still takes its page.
#[track_caller]
fn assert_unharmed(started: Started, page: &StandIn) -> Ran {
    assert!(page.play_all()["end"].is_object());
    let ran = started.finish();
    assert!(ran.stdout.contains("renderer string: stand-in"), "{}", ran.screen());
    assert_printable(&ran);
    ran
}

#[test]
fn a_wrong_token_is_refused() {
    let ((started, page), (_other, stranger)) = (serving("profile", &[]), serving("profile", &[]));
    assert!(page.host.starts_with("127.0.0.1:"));
    assert!(page.send(&page.head("GET", ""), b"").1.contains("<title>gloracle"));
    let longer = format!("{}a", page.token);
    for wrong in [&stranger.token, "", &page.token[1..], &longer] {
        for (method, file) in [("GET", ""), ("GET", "events?1"), ("POST", "message")] {
            let head = page.head(method, file).replace(&page.token, wrong);
            let (status, why) = page.send(&head, &page.message(json!({"problem": "forged"})));
            assert!(status == 403 && why.starts_with("wrong token"), "{head}: {status} {why}");
        }
    }
    assert_unharmed(started, &page);
}

#[test]
fn a_foreign_origin_or_host_is_refused() {
    let (started, page) = serving("profile", &[]);
    let (head, host) = (page.head("POST", "message"), &page.host);
    let origin = format!("Origin: http://{host}\r\n");
    let renamed = head.replace("127.0.0.1", "rebound.invalid");
    let heads = [
        (head.replace(&origin, "Origin: http://site.invalid\r\n"), "wrong origin"),
        (head.replace(&origin, "Origin: http://127.0.0.1:1\r\n"), "wrong origin"),
        (head.replace(&origin, "Origin: null\r\n"), "wrong origin"),
        (head.replace(&origin, ""), "wrong origin"),
        (renamed, "wrong host"),
        (head.replace(&format!("Host: {host}\r\n"), ""), "wrong host"),
    ];
    for (head, reason) in heads {
        let (status, why) = page.send(&head, &page.message(json!({"problem": "forged"})));
        assert!(status == 403 && why.starts_with(reason), "{head}: {status} {why}");
    }
    assert_eq!(page.send(&page.head("GET", "").replace("127.0.0.1", "localhost"), b"").0, 200);
    assert_unharmed(started, &page);
}

#[test]
fn an_oversized_reply_is_refused_within_a_gibibyte() {
    let capped = "ulimit -v 1048576 && exec \"$0\" profile --driver browser";
    let mut started = Started::new(Command::new("sh").args(["-c", capped, PROGRAM]));
    let page = StandIn::of(&mut started);
    let head = page.head("POST", "message");
    let announced = page.begin(&format!("{head}Content-Length: {}\r\n", 1_u64 << 40));
    assert_eq!(response(announced), (413, "it is larger than 16 MiB".into()));

    let mut endless = page.begin(&format!("{head}Transfer-Encoding: chunked\r\n"));
    let chunk = format!("100000\r\n{}\r\n", " ".repeat(1 << 20));
    let taken = (0..2048).take_while(|_| endless.write_all(chunk.as_bytes()).is_ok()).count();
    assert!(taken < 100, "{taken} MiB were taken");

    // The largest that is read, of the values that take most memory for their length.
    let values = "\"null\",".repeat(((16 << 20) - 100) / 7);
    let played =
        format!(r#"{{"page":1,"says":{{"played":{{"values":[{values}"null"],"end":"well"}}}}}}"#);
    assert_eq!(page.send(&head, played.as_bytes()).0, 200);
    let ran = assert_unharmed(started, &page);
    assert_eq!(ran.stderr.matches("refused, as it is larger than 16 MiB").count(), 2);
}

#[test]
fn a_malformed_reply_is_refused() {
    let (started, page) = serving("profile", &[]);
    let deep = format!(r#"{{"page":1,"says":{{"problem":{}"#, "[".repeat(100_000));
    let bodies = [
        b"".to_vec(),
        b"\xff\xfe{".to_vec(),
        deep.into(),
        page.message(json!("\u{1b}[2J")),
        page.message(json!({"played": {"values": [{"words": [-1]}], "end": "well"}})),
    ];
    for body in bodies {
        let (status, why) = page.send(&page.head("POST", "message"), &body);
        assert!(status == 400 && why.starts_with("it is malformed"), "{status} {why}");
    }
    assert_eq!(response(page.begin("\u{16}\u{3}\u{1} no HTTP\r\n")).0, 400);
    let ran = assert_unharmed(started, &page);
    assert_eq!(ran.stderr.matches("refused, as it is malformed").count(), 5);
}

#[test]
fn too_few_replies_end_the_run() {
    let folder = Folder::new();
    let (started, page) = running(&folder, "60");
    page.play_until(STORAGE, 1);
    page.say(json!({"played": {"values": [], "end": "well"}}));
    assert!(started.finish().exits(2).stderr.contains("the page sent 0 replies to"));
}

#[test]
fn what_the_page_says_reaches_the_terminal_as_plain_text() {
    let (started, mut page) = serving("profile", &[]);
    page.renderer = "stand-in\u{1b}]0;title\u{7}\r\u{9b}2J";
    assert_unharmed(started, &page);

    let (started, page) = serving("run", &[]);
    page.say(json!({"problem": format!("\u{1b}[2J{}", "x".repeat(1 << 20))}));
    let ran = started.finish().exits(2);
    assert_printable(&ran);
    assert!(ran.stderr.contains("error: no driver: \u{fffd}[2Jxx") && ran.stderr.len() < 1000);
}

#[test]
fn a_closed_tab_ends_the_run_with_the_results_so_far() {
    let folder = Folder::new();
    let (started, page) = running(&folder, "60");
    let tab = page.open_tab();
    page.play_until(STORAGE, 4);
    drop(tab);
    page.say(json!("leave"));
    let ran = started.finish().exits(2);
    assert!(ran.stderr.contains("the browser's tab was closed"), "{}", ran.stderr);
    assert!(ran.json()["findings"].is_array());
    let results = folder.read("results");
    assert_eq!(results.lines().take_while(|it| !it.contains(",Missing,")).count(), 3);
    assert!(cases_with(&results, "Missing").len() > 10);
}

#[test]
fn a_reloaded_tab_costs_no_case_and_another_device_cannot_take_over() {
    let folder = Folder::new();
    let (started, mut page) = running(&folder, "60");
    let tab = page.open_tab();
    page.play_until(STORAGE, 2);
    (page.page, page.renderer) = (2, "another");
    assert!(page.play_all()["dismiss"].as_str().unwrap().contains("another GPU"));
    (page.page, page.renderer) = (1, "stand-in");
    page.say(json!("leave"));
    drop(tab);
    page.page = 3;
    assert!(page.play_all()["end"].is_object());
    started.finish().exits(1);
    let results = folder.read("results");
    assert!(
        results.lines().count() > 10 && !results.contains("Crash") && !results.contains("Timeout")
    );
}

#[test]
fn a_tab_that_crashes_or_hangs_costs_one_case_once_it_is_opened_again() {
    let folder = Folder::new();
    let (mut started, mut page) = running(&folder, "3");
    let tab = page.open_tab();
    page.play_until(STORAGE, 2);
    drop(tab);
    started.line_with("The tab crashed or hangs");
    page.page = 2;
    page.play_until(STORAGE, 2);
    started.line_with("The tab crashed or hangs");
    assert_eq!(page.say(json!({"played": {"values": [], "end": "lost"}})), "again");
    assert!(page.play_all()["end"].is_object());
    started.finish().exits(1);
    let results = folder.read("results");
    assert_eq!(
        (cases_with(&results, "Crash").len(), cases_with(&results, "Timeout").len()),
        (1, 1)
    );
}

#[test]
fn a_tab_that_is_not_opened_again_ends_the_run() {
    let folder = Folder::new();
    let (started, page) = running(&folder, "1");
    let tab = page.open_tab();
    page.play_until(STORAGE, 2);
    drop(tab);
    let ran = started.finish().exits(2);
    assert!(ran.stderr.contains("was not opened again"), "{}", ran.stderr);
    assert!(ran.json()["findings"].is_array());
}

#[test]
fn listen_warns_and_serves_on_its_address() {
    let (started, page) = serving("profile", &["--listen", "127.0.0.2"]);
    assert!(page.host.starts_with("127.0.0.2:"));
    let taken = gloracle(["profile", "--driver", "browser", "--listen", &page.host]).exits(2);
    assert!(taken.stderr.contains(&format!("cannot listen on {}", page.host)), "{}", taken.stderr);
    let ran = assert_unharmed(started, &page);
    assert!(ran.stderr.starts_with(&format!("warning: {} is open to", page.host)));
}

#[test]
fn bad_flags_are_named() {
    let browser = |flags: &[&'static str]| [&["--driver", "browser"], flags].concat();
    let complaints = [
        (browser(&["--listen", "my-laptop"]), "expected an IP address"),
        (browser(&["--browser", "netscape"]), "`netscape` is not installed"),
        (
            browser(&["--browser", "false"]),
            "false ended before it opened the page (exit status: 1)",
        ),
        (browser(&["--context", "es3.1"]), "--context is not for --driver browser"),
        (vec!["--driver", "model", "--browser", "firefox"], "--browser is for --driver browser"),
    ];
    for (flags, complaint) in complaints {
        let ran = gloracle([&["run"], &flags[..]].concat()).exits(2);
        assert!(ran.stderr.contains(complaint), "{flags:?}: {}", ran.stderr);
    }
}
