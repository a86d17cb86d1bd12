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
        const FEW: usize = 12;
        let known: Vec<_> = known.into_iter().collect();
        let hint = nearest(name, known.iter().copied()).map(|(near, edits)| {
            match edits * 2 > near.len() && known.len() <= FEW {
                true => format!("; expected one of {}", known.join(", ")),
                false => format!("; did you mean `{near}`?"),
            }
        });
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
    let plain = |name: &str| name.to_ascii_uppercase().trim_start_matches("GL_").to_owned();
    let wanted = plain(&excerpt(name));
    // Among equals, `gl4.6` is nearer to `gl4.7` than `gl4.0` is.
    let gap = |other: &str| -> u32 {
        wanted.bytes().zip(other.bytes()).map(|(a, b)| u32::from(a.abs_diff(b))).sum()
    };
    // The lengths alone rule out most of some six thousand enums.
    let least_edits = |other: &str| other.trim_start_matches("GL_").len().abs_diff(wanted.len());
    let mut candidates: Vec<_> = known.into_iter().collect();
    candidates.sort_by_cached_key(|candidate| least_edits(candidate));
    let mut best: Option<((usize, u32), &str)> = None;
    for candidate in candidates {
        if best.is_some_and(|((edits, _), _)| edits < least_edits(candidate)) {
            break;
        }
        let other = plain(candidate);
        let score = (strsim::osa_distance(&wanted, &other), gap(&other));
        best = best.filter(|best| best.0 <= score).or(Some((score, candidate)));
    }
    best.map(|((edits, _), candidate)| (candidate, edits))
}

/// The start of a piece of input, safe to print.
pub(crate) fn excerpt(text: &str) -> String {
    start_of(text, 80)
}

/// A driver's string, safe to print, and whole unless it is longer than any real one.
pub(crate) fn shortened(text: &str) -> String {
    start_of(text, 400)
}

fn start_of(text: &str, most: usize) -> String {
    let ellipsis = if text.chars().nth(most).is_some() { "…" } else { "" };
    printable(&text.chars().take(most).collect::<String>()) + ellipsis
}

/// Text from a driver or a file, with nothing in it that a terminal or a line format would act on.
pub(crate) fn printable(text: &str) -> String {
    let harmless =
        |letter: char| !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}');
    text.chars().map(|letter| if harmless(letter) { letter } else { '\u{fffd}' }).collect()
}
