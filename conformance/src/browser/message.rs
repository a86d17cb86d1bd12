//! What the page and the program say to each other. All that the page says is untrusted.

use gloracle_model::{Command, Reply, Returns};
use gloracle_spec::gl;
use serde::{Deserialize, Serialize};

use super::board::Shown;
use crate::error::{Error, Result, shortened};

/// The largest message that is read.
pub(super) const MOST_BYTES: usize = 16 << 20;

/// Chosen by a page each time that it loads.
pub(super) type PageId = u32;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Message {
    pub(super) page: PageId,
    pub(super) says: Says,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Says {
    Hello(Hello),
    Played(Played),
    /// Why it cannot go on.
    Problem(String),
    /// It is being closed or reloaded.
    Leave,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Hello {
    pub(super) vendor: String,
    pub(super) renderer: String,
    pub(super) agent: String,
    pub(super) extensions: Vec<String>,
    /// Those of a context.
    pub(super) methods: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Played {
    /// One for each call that returned.
    pub(super) values: Vec<Value>,
    pub(super) end: End,
}

#[derive(Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum End {
    Well,
    Lost,
    Threw(String),
}

/// What a call returned in JavaScript. An object is its name, and a boolean a number.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Value {
    Nothing,
    Null,
    Number(f64),
    Text(String),
    Words(Vec<u32>),
}

/// The response to a message.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Instruction {
    Play(Order),
    /// Say hello again: the answer came too late.
    Again,
    /// Stop, for this reason.
    Dismiss(String),
    End(Shown),
}

#[derive(Default, Serialize)]
pub(super) struct Order {
    /// To enable in a new context.
    pub(super) extensions: Vec<String>,
    pub(super) renew: bool,
    /// Statements that define probes.
    pub(super) definitions: Vec<String>,
    /// Expressions.
    pub(super) calls: Vec<String>,
    /// Whether a script ends here.
    pub(super) last: bool,
}

impl Message {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self> {
        serde_json::from_slice(bytes).map_err(|error| Error::new(shortened(&error.to_string())))
    }
}

impl Hello {
    /// The browser's name and major version. Each browser also names those that it descends from.
    pub(super) fn browser(&self) -> Option<String> {
        let products = [
            ("Edg/", "Edge"),
            ("OPR/", "Opera"),
            ("SamsungBrowser/", "Samsung Internet"),
            ("Firefox/", "Firefox"),
            ("Chrome/", "Chrome"),
            ("Version/", "Safari"),
        ];
        products.into_iter().find_map(|(token, name)| {
            let version = self.agent.split_once(token)?.1.split(['.', ' ']).next()?;
            Some(format!("{name} {}", version.parse::<u16>().ok()?))
        })
    }
}

impl Value {
    /// What a C program would have seen of it.
    pub(super) fn reply_to(self, command: &Command) -> Reply {
        let returns = command.function().returns();
        let signed = |words: Vec<u32>| words.into_iter().map(|word| word as i32);
        match (self, returns) {
            (Self::Words(words), _) if command.function().is_probe() => {
                crate::driver::probes::reply(command, Some(words))
            }
            (_, _) if command.function().is_probe() => crate::driver::probes::reply(command, None),
            (_, Returns::Nothing | Returns::Upload | Returns::Pixels) => Reply::None,
            (Self::Words(names), Returns::NewNames(_)) => Reply::Ints(signed(names).collect()),
            (Self::Words(words), _) if returns.is_list() => {
                let room = command.words().last().map_or(0, |&count| count as usize);
                let list: Vec<_> = signed(words).take(room).collect();
                if list.is_empty() { Reply::Untouched } else { Reply::Ints(list) }
            }
            (Self::Words(words), _) if command.reads_vector() => {
                Reply::Ints(signed(words).collect())
            }
            (Self::Words(words), _) => match words.first() {
                Some(&first) => Self::Number((first as i32).into()).reply_to(command),
                None => Reply::Untouched,
            },
            (Self::Text(text), Returns::Text) => Reply::Text(shortened(&text)),
            // WebGL has one query for every type, so GL's conversions are not the browser's work.
            (Self::Text(_), _) | (Self::Number(_), Returns::Text) => Reply::None,
            (Self::Number(number), Returns::FloatOutput) => Reply::Float(number as f32),
            (Self::Number(number), Returns::BooleanOutput) => Reply::Int((number != 0.0).into()),
            (Self::Number(_), _) if asks_for_fraction(command) => Reply::None,
            (Self::Number(number), Returns::WideOutput) => Reply::Int(number as i32),
            (Self::Number(number), _) => Reply::Int(number.round() as i64 as i32),
            (Self::Null | Self::Nothing, _) => Reply::Untouched,
        }
    }
}

fn asks_for_fraction(command: &Command) -> bool {
    let fractions = [gl::COLOR_CLEAR_VALUE, gl::DEPTH_CLEAR_VALUE, gl::SAMPLE_COVERAGE_VALUE];
    matches!(*command.words(), [pname] if fractions.contains(&pname))
}

/// Reads a message as the server does, and each value in it as the reply to every function.
#[cfg(any(fuzzing, test))]
pub(crate) fn read_replies(bytes: &[u8]) -> Result<Vec<Reply>> {
    let commands = gloracle_model::Function::ALL.iter().map(|function| function.zeroed());
    Ok(match Message::parse(bytes)?.says {
        Says::Played(Played { values, .. }) => (values.iter())
            .flat_map(|value| commands.clone().map(|command| value.clone().reply_to(&command)))
            .collect(),
        Says::Hello(hello) => hello.browser().map(Reply::Text).into_iter().collect(),
        Says::Problem(_) | Says::Leave => Vec::new(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_value_is_a_reply_to_any_call_and_has_no_control_character() {
        let values = r#"["nothing", "null", {"number": -1e300}, {"text": "\u001b[2J"},
            {"words": []}, {"words": [4294967295, 1, 2]}]"#;
        let message = format!(
            r#"{{"page": 1, "says": {{"played": {{"values": {values}, "end": "well"}}}}}}"#
        );
        let replies = read_replies(message.as_bytes()).unwrap();
        assert_eq!(replies.len(), 6 * gloracle_model::Function::ALL.len());
        assert!(replies.contains(&Reply::Text("\u{fffd}[2J".into())));
    }

    #[test]
    fn a_browser_is_named_by_its_own_token() {
        let named = |agent: &str| Hello { agent: agent.into(), ..Hello::default() }.browser();
        assert_eq!(named("Chrome/131.0.0.0 Safari/537.36 Edg/130.0").unwrap(), "Edge 130");
        assert_eq!(named("HeadlessChrome/156.0.0.0 Safari/537.36").unwrap(), "Chrome 156");
        assert_eq!(named("Version/17.4 Mobile/15E148 Safari/604.1").unwrap(), "Safari 17");
        assert_eq!(named("Firefox/\u{1b}[2J"), None);
    }
}
