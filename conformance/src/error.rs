//! The one error type: bad input or no driver, in words that name the place and the cause.

use std::fmt::Display;

/// Why something could not be done. What a driver does wrong is a finding, not an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// An error with this message.
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string() }
    }

    /// Puts a file, a line or an option in front of the message.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self::new(format!("{place}: {self}"))
    }

    /// `name` is no `what`; suggests the nearest of `known`.
    pub(crate) fn unknown<'a>(
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let hint = nearest(name, known).map(|(near, _)| format!("; did you mean `{near}`?"));
        Self::new(format!("unknown {what} `{}`{}", excerpt(name), hint.unwrap_or_default()))
    }
}

/// Names the place of a foreign error.
pub(crate) trait At<T> {
    fn at(self, place: impl Display) -> Result<T>;
}

impl<T, E: Display> At<T> for Result<T, E> {
    fn at(self, place: impl Display) -> Result<T> {
        self.map_err(|error| Error::new(error).at(place))
    }
}

/// The known name with the fewest edits to `name`, ignoring case and a `GL_` prefix, and how many.
pub(crate) fn nearest<'a>(
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<(&'a str, usize)> {
    let plain =
        |name: &str| excerpt(name).to_ascii_uppercase().trim_start_matches("GL_").to_owned();
    let wanted = plain(name);
    let distances = known
        .into_iter()
        .map(|candidate| (candidate, strsim::osa_distance(&wanted, &plain(candidate))));
    // Among equals, `gl4.6` is nearer to `gl4.7` than `gl4.0` is.
    let gap = |candidate| -> u32 {
        wanted.bytes().zip(plain(candidate).bytes()).map(|(a, b)| u32::from(a.abs_diff(b))).sum()
    };
    distances.min_by_key(|&(candidate, distance)| (distance, gap(candidate)))
}

/// The start of a piece of input, safe to print.
pub(crate) fn excerpt(text: &str) -> String {
    const MOST: usize = 80;
    let ellipsis = if text.chars().nth(MOST).is_some() { "…" } else { "" };
    printable(&text.chars().take(MOST).collect::<String>()) + ellipsis
}

/// Text from a driver or a file, with nothing in it that a terminal or a line format would act on.
pub(crate) fn printable(text: &str) -> String {
    let harmless =
        |letter: char| !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.chars().map(|letter| if harmless(letter) { letter } else { '\u{fffd}' }).collect()
}
