//! What an expression is known to be, and the variables.

use std::collections::BTreeMap;

use gloracle_model::ObjectKind;

/// Beyond these, a variable or an element is unknown.
const MOST_VARIABLES: usize = 100_000;
const LONGEST_PATH: usize = 120;
pub(super) const MOST_ELEMENTS: usize = 32;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Value {
    #[default]
    Unknown,
    Null,
    /// Booleans too.
    Number(f64),
    Text(String),
    Object(ObjectKind, u32),
    /// What `new` made: the path under which its members are.
    Instance(String),
    /// An array, by index, or an object, by key.
    Parts(Vec<(String, Value)>),
}

impl Value {
    pub(super) fn number(&self) -> Option<f64> {
        if let Self::Number(number) = *self { Some(number) } else { None }
    }

    pub(super) fn truth(&self) -> Option<bool> {
        match self {
            Self::Unknown => None,
            Self::Null => Some(false),
            Self::Number(number) => Some(*number != 0.0),
            Self::Text(text) => Some(!text.is_empty()),
            Self::Object(..) | Self::Instance(_) | Self::Parts(_) => Some(true),
        }
    }

    pub(super) fn of_truth(truth: bool) -> Self {
        Self::Number(u8::from(truth).into())
    }

    pub(super) fn part(&self, key: &str) -> Option<&Self> {
        let Self::Parts(parts) = self else { return None };
        parts.iter().find(|part| part.0 == key).map(|part| &part.1)
    }

    pub(super) fn combine(&self, operator: &str, other: Self) -> Self {
        let bits = |number: f64| number as i64 as i32;
        match (operator, self.number().zip(other.number())) {
            ("&&", _) if self.truth() == Some(true) => other,
            ("||", _) if self.truth() == Some(false) => other,
            ("&&" | "||" | "??", _) if self.truth().is_some() => self.clone(),
            ("+", Some((a, b))) => Self::Number(a + b),
            ("-", Some((a, b))) => Self::Number(a - b),
            ("*", Some((a, b))) => Self::Number(a * b),
            ("/", Some((a, b))) => Self::Number(a / b),
            ("|", Some((a, b))) => Self::Number((bits(a) | bits(b)).into()),
            ("<<", Some((a, b))) => Self::Number(bits(a).wrapping_shl(bits(b) as u32).into()),
            (">>", Some((a, b))) => Self::Number(bits(a).wrapping_shr(bits(b) as u32).into()),
            ("==" | "===", Some((a, b))) => Self::of_truth(a == b),
            ("!=" | "!==", Some((a, b))) => Self::of_truth(a != b),
            ("<", Some((a, b))) => Self::of_truth(a < b),
            (">", Some((a, b))) => Self::of_truth(a > b),
            ("<=", Some((a, b))) => Self::of_truth(a <= b),
            (">=", Some((a, b))) => Self::of_truth(a >= b),
            _ => Self::Unknown,
        }
    }
}

/// By path, such as `this.targets.0`. The parts of a value are variables of their own.
#[derive(Default)]
pub(super) struct Variables(BTreeMap<String, Value>);

impl Variables {
    fn parts(&self, path: &str) -> impl Iterator<Item = (&String, &Value)> {
        self.0.range(format!("{path}.")..format!("{path}/"))
    }

    /// The path of the instance that a variable holds, or else its own.
    pub(super) fn resolve(&self, path: String) -> String {
        if let Some(Value::Instance(own)) = self.0.get(&path) { own.clone() } else { path }
    }

    /// Of a value with parts, only the first level.
    pub(super) fn get(&self, path: &str) -> Value {
        if let Some(value) = self.0.get(path) {
            return value.clone();
        }
        let parts = self.parts(path).take(MOST_ELEMENTS);
        let parts: Vec<_> =
            parts.map(|(key, it)| (key[path.len() + 1..].into(), it.clone())).collect();
        if parts.is_empty() { Value::Unknown } else { Value::Parts(parts) }
    }

    /// Leaves the parts under the path alone.
    pub(super) fn swap(&mut self, path: &str, value: Option<Value>) -> Option<Value> {
        match value {
            Some(value) => self.0.insert(path.into(), value),
            None => self.0.remove(path),
        }
    }

    pub(super) fn set(&mut self, path: &str, value: Value) {
        let old: Vec<_> = self.parts(path).map(|(key, _)| key.clone()).collect();
        old.iter().map(String::as_str).chain([path]).for_each(|key| drop(self.0.remove(key)));
        match value {
            _ if path.len() > LONGEST_PATH || self.0.len() >= MOST_VARIABLES => {}
            Value::Unknown => {}
            Value::Parts(parts) => {
                parts.into_iter().for_each(|(key, part)| self.set(&format!("{path}.{key}"), part))
            }
            value => drop(self.0.insert(path.into(), value)),
        }
    }
}
