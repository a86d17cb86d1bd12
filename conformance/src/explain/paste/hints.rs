//! What a text gives away about its API, version and extensions.

use gloracle_spec::{Extension, Rulebook};

use super::Paste;
use super::tokens::{Class, Token};
use crate::profile::Version;

/// Words that only a log of OpenGL ES has.
const OF_ES: [&str; 6] = ["Adreno", "Mali", "PowerVR", "libGLESv2", "emuglGLESv2", "GLES"];

fn suggest(paste: &mut Paste, name: &str, why: &'static str) {
    paste.hint = paste.hint.or(Rulebook::named(name).map(|book| (book, why)));
}

pub(super) fn webgl(paste: &mut Paste, why: &'static str) {
    paste.hint = Some((Rulebook::WEBGL_2, why));
}

/// The arguments of `getExtension` or `getContext`.
pub(super) fn script(paste: &mut Paste, arguments: &[Token<'_>]) {
    for name in arguments.iter().map(|token| token.text.trim_matches('"')) {
        if name == "webgl2" || Extension::named(name).is_some() {
            webgl(paste, "as this is JavaScript");
        }
        paste.extensions.extend(Extension::named(name).filter(|it| !paste.extensions.contains(it)));
    }
}

pub(super) fn call(paste: &mut Paste, receiver: &str, name: &str, arguments: &[Token<'_>]) {
    // C++ function tables have the methods of WebGL, but the enums of C.
    let is_camel =
        name.starts_with(char::is_lowercase) && !name.starts_with("gl") && !name.contains('_');
    let is_property = |pair: &[Token<'_>]| {
        pair[0].text == "."
            && pair[1].class == Class::Word
            && pair[1].text.len() > 4
            && !pair[1].text.contains(char::is_lowercase)
    };
    let is_c = arguments.iter().any(|token| token.text.contains("GL_") || token.text == "::");
    let only_in_webgl = ["getParameter", "getInternalformatParameter"].contains(&name);
    if is_camel
        && !receiver.is_empty()
        && !is_c
        && (only_in_webgl || arguments.windows(2).any(is_property))
    {
        webgl(paste, "as this is JavaScript");
    } else if let Some(minor) = receiver.strip_prefix("GLES3") {
        suggest(paste, &format!("es3.{minor}"), "as this is Android's binding");
    }
}

pub(super) fn lines(paste: &mut Paste, lines: &[&str]) {
    // `requires OpenGL 4.3` tells nothing of the context.
    let states_version = |line: &&&str| {
        line.len() < 400
            && ["ersion", "ERSION"].iter().any(|it| line.contains(it))
            && !line.contains("requir")
    };
    let version = lines.iter().filter(states_version).find_map(|line| {
        let value = line.rsplit([':', '=']).next().unwrap_or(line).trim_matches([' ', '"']);
        Version::parse(Version::find(value).or(Version::find(line))?)?.rulebook()
    });
    if let Some(book) = version.filter(|_| !paste.is_webgl()) {
        (paste.hint, paste.states_version) = (Some((book, "from the version in the text")), true);
    }
    if lines
        .iter()
        .any(|line| OF_ES.iter().any(|word| line.contains(word) && !line.starts_with('#')))
    {
        suggest(paste, "es3.2", "as the text is about OpenGL ES");
    }
}

impl Paste {
    pub(crate) fn is_webgl(&self) -> bool {
        self.hint.is_some_and(|(book, _)| book == Rulebook::WEBGL_2)
    }
}
