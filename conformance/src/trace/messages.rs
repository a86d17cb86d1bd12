//! Which lines are a browser's console messages.

const MARKS: [&str; 5] = ["WebGL: ", "WebGL warning: ", "WebGL-0", "[.WebGL", "-For-WebGL"];

/// Matching a message's words against the rules is slow, and a console repeats itself.
pub(super) const MOST_READ: usize = 1000;

/// As against a line of source that prints one.
pub(super) fn is_from_console(line: &str) -> bool {
    let before_any_string = line.split(['"', '\'', '`']).next().unwrap_or_default();
    // Chrome leaves out the mark when it groups repeats.
    let bare = line.trim_start_matches(|it: char| it.is_ascii_digit() || it == ' ');
    let is_bare = bare
        .split_once(": ")
        .is_some_and(|(code, _)| code.starts_with("GL_INVALID_") && !code.contains(' '));
    is_bare || MARKS.iter().any(|mark| before_any_string.contains(mark))
}
