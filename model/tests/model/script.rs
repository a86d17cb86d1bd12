//! Runs the test scripts in `tests/scripts`, whose language `tests/scripts/README.md` describes.

use std::collections::BTreeSet;

use gloracle_model::{
    Answer, Availability, Command, Context, Function, ObjectKind, Outside, Range, Reply, Returns,
    Severity, Values, allowed,
};
use gloracle_spec::{Codes, Dialect, Extension, Limit, Rule, RuleSet, Rulebook, registry};

pub struct Script {
    pub name: &'static str,
    lines: Vec<(String, &'static str)>,
}

/// Each rule that a line put to the test alone, and in which dialect.
pub type Isolated = Vec<(Rule, Dialect)>;

pub fn parse(file: &str, text: &'static str) -> Vec<Script> {
    let mut scripts: Vec<Script> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        match (line.strip_prefix("=== "), line.split('#').next().unwrap().trim()) {
            (Some(name), _) => scripts.push(Script { name, lines: Vec::new() }),
            (None, "") => {}
            (None, line) => {
                scripts.last_mut().unwrap().lines.push((format!("{file}.script:{number}"), line))
            }
        }
    }
    scripts
}

fn value(word: &str) -> i32 {
    word.split('|').map(str::trim).fold(0, |bits, word| {
        let number = word
            .strip_prefix("0x")
            .map_or(word.parse::<i64>().ok(), |hex| i64::from_str_radix(hex, 16).ok());
        bits | match word {
            "max" => i32::MAX,
            "min" => i32::MIN,
            _ => number
                .or(registry::enum_value(word).map(i64::from))
                .unwrap_or_else(|| panic!("what is `{word}`?")) as i32,
        }
    })
}

/// A number with a decimal point, `NaN` or `inf`.
fn float(word: &str) -> Option<f32> {
    word.trim().parse().ok().filter(|it: &f32| word.contains('.') || !it.is_finite())
}

fn values(text: &str) -> Vec<i32> {
    text.split([' ', ',']).filter(|word| !word.is_empty()).map(value).collect()
}

fn range(word: &str) -> std::ops::RangeInclusive<i32> {
    let (min, max) = word.split_once("..").unwrap_or((word, word));
    value(min)..=value(max)
}

fn rules(text: &str) -> RuleSet {
    text.split_whitespace()
        .map(|id| Rule::named(id).unwrap_or_else(|| panic!("no rule {id}")))
        .collect()
}

/// `gl3.2..gl4.1 es3.0`; a core range stands for the compatibility one too unless it ends in `!`.
fn rulebooks(text: &str) -> BTreeSet<Rulebook> {
    let named = |name: &str| Rulebook::named(name).unwrap_or_else(|| panic!("no rulebook {name}"));
    let mut books = BTreeSet::new();
    for word in text.split_whitespace().filter(|word| !word.starts_with('+')) {
        let plain = word.trim_end_matches('!');
        let (first, last) = plain.split_once("..").unwrap_or((plain, plain));
        let (first, last) = if word == "all" { ("pages", "es3.2") } else { (first, last) };
        for book in Rulebook::all().filter(|book| (named(first)..=named(last)).contains(book)) {
            books.extend(
                [Some(book), Rulebook::named(&format!("{book}-compat")).filter(|_| plain == word)]
                    .into_iter()
                    .flatten(),
            );
        }
    }
    books
}

fn dialects(text: &str) -> Vec<Dialect> {
    let extensions = text
        .split_whitespace()
        .filter_map(|word| word.strip_prefix('+'))
        .map(|name| Extension::named(name).unwrap());
    rulebooks(text)
        .into_iter()
        .map(|book| extensions.clone().fold(book.into(), Dialect::with))
        .collect()
}

pub fn command(text: &str) -> Command {
    let (name, arguments) = text.trim().trim_end_matches(')').split_once('(').unwrap();
    let word = |text: &str| float(text).map_or_else(|| value(text) as u32, f32::to_bits);
    let arguments = arguments.replace(['{', '}'], "");
    let words: Vec<_> = arguments.split(',').filter(|it| !it.trim().is_empty()).map(word).collect();
    Command::from_words(Function::named(name).expect("a function"), &words).expect("its arguments")
}

fn reply(command: &Command, text: &str) -> Reply {
    match (text.split_once(' ').unwrap_or((text, "")), command.function().returns()) {
        (("untouched", _), _) => Reply::Untouched,
        (("missing", _), _) => Reply::Unavailable,
        (("nothing", _), _) => Reply::Ints(Vec::new()),
        (("single", rest), _) => Reply::Int(value(rest)),
        (("several", rest), _) => Reply::Ints(values(rest)),
        (("buffer", rest), _) => Reply::Buffer(values(rest)),
        ((x, y), Returns::Position) => Reply::Position([x, y].map(|it| it.parse().unwrap())),
        (_, Returns::FloatOutput) => {
            Reply::Float(float(text).unwrap_or_else(|| value(text) as f32))
        }
        (_, Returns::NewNames(_) | Returns::List | Returns::WideList) => Reply::Ints(values(text)),
        _ if command.reads_vector() => Reply::Ints(values(text)),
        (_, Returns::Text) => Reply::Text(text.into()),
        _ => Reply::Int(value(text)),
    }
}

fn outside(text: &str) -> Outside {
    match text.split_once(' ').unwrap_or((text, "")) {
        ("nothing", _) => Outside::Nothing,
        ("texture-bindings", _) => Outside::TextureBindings,
        ("texture", name) => Outside::Object(ObjectKind::Texture, value(name) as u32),
        ("renderbuffer", name) => Outside::Object(ObjectKind::Renderbuffer, value(name) as u32),
        ("framebuffer", name) => Outside::Object(ObjectKind::Framebuffer, value(name) as u32),
        ("bound-renderbuffer", _) => Outside::BoundRenderbuffer,
        ("texture-images", _) => Outside::TextureImages,
        ("bound-attachments", _) => Outside::BoundAttachments,
        ("framebuffer-settings", _) => Outside::FramebufferSettings,
        ("sample-positions", _) => Outside::SamplePositions,
        ("bound-textures", _) => Outside::BoundTextures,
        ("pixel-transfer", _) => Outside::PixelTransfer,
        ("surfaces", count) => Outside::Surfaces { one: count == "1" },
        ("tests-and-masks", _) => Outside::TestsAndMasks,
        ("pipeline", _) => Outside::Pipeline,
        ("everything", _) => Outside::Everything,
        _ => panic!("what is outside `{text}`?"),
    }
}

struct Run<'a> {
    context: Context,
    library: &'a [Script],
    isolated: Isolated,
    /// How many storage calls have been judged.
    judged: u64,
}

impl Script {
    /// Runs it once for each dialect in its first line, which is `rules …`.
    pub fn run(&self, library: &[Script]) -> Isolated {
        let each = dialects(
            self.lines[0].1.strip_prefix("rules ").expect("a script starts with its rules"),
        );
        let run = |dialect| {
            let mut run =
                Run { context: Context::new(dialect), library, isolated: Vec::new(), judged: 0 };
            run.lines(&self.lines[1..]);
            run.isolated
        };
        each.into_iter().flat_map(run).collect()
    }
}

impl Run<'_> {
    fn lines(&mut self, lines: &[(String, &str)]) {
        for (place, line) in lines {
            let book = self.context.dialect().rulebook();
            let (scope, line) = line
                .strip_prefix('[')
                .and_then(|rest| rest.split_once("] "))
                .unwrap_or(("all", line));
            if scope == "all" || rulebooks(scope).contains(&book) {
                self.line(line, &format!("{place} under {book}: {line}"));
            }
        }
    }

    fn update(&mut self, change: impl FnOnce(Context) -> Context) {
        self.context = change(self.context.clone());
    }

    fn line(&mut self, line: &str, at: &str) {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        let (left, expected) = rest.split_once(" is ").unwrap_or((rest, ""));
        let refusals = |list: Vec<gloracle_model::Refusal>| {
            let describe = |it: &gloracle_model::Refusal| {
                format!("{}{:?}", if it.certain { "" } else { "?" }, it.rules)
            };
            Some(list.iter().map(describe).collect::<Vec<_>>().join(" "))
                .filter(|it| !it.is_empty())
                .unwrap_or("none".into())
        };
        match word {
            "use" => self.lines(
                &self.library.iter().find(|it| it.name == rest).expect("a script to use").lines,
            ),
            "limit" if expected.is_empty() => self.update(|it| {
                it.with_limit(Limit::of(values(rest)[0] as u32).unwrap(), values(rest)[1])
            }),
            "limit" => {
                assert_eq!(self.context.limit(Limit::named(left).unwrap()), range(expected), "{at}")
            }
            "counts" => self.update(|it| {
                it.with_sample_counts(
                    values(rest)[0] as u32,
                    values(rest)[1] as u32,
                    &values(rest)[2..],
                )
            }),
            "max-samples" => assert_eq!(
                self.context.max_samples(values(left)[0] as u32, values(left)[1] as u32),
                Some(range(expected)),
                "{at}"
            ),
            "version" => {
                self.update(|it| it.with_version((values(rest)[0] as u8, values(rest)[1] as u8)))
            }
            "reused" => self.update(Context::reused),
            "or" => self.context.set_dialect(self.context.dialect(), &dialects(rest)),
            "becomes" => self.context.set_dialect_like(&Context::new(dialects(rest)[0])),
            "outside" => self.context.outside(outside(rest)),
            "switch" => self.context.switch_to(value(rest) as u32),
            "destroy" => self.context.destroy(value(rest) as u32),
            "objects" => assert_eq!(self.context.object_count(), value(rest) as usize, "{at}"),
            "judged" => assert_eq!(self.judged, value(rest) as u64, "{at}"),
            "unconfirmed" => {
                assert_eq!(self.context.unconfirmed().len(), value(rest) as usize, "{at}")
            }
            "cause" => assert_eq!(
                refusals(self.context.cause_of(value(left) as u32).into_iter().collect()),
                expected,
                "{at}"
            ),
            "failed" => assert_eq!(
                refusals(self.context.failed_attachments(value(left) as u32)),
                expected,
                "{at}"
            ),
            "repeat" => {
                let (times, body) = rest.split_once(' ').unwrap();
                (0..value(times))
                    .for_each(|_| body.split(" & ").for_each(|line| self.line(line, at)));
            }
            "ok" => {
                [rest, "glGetError() = NO_ERROR"].into_iter().for_each(|line| self.line(line, at))
            }
            _ => self.call(line, at),
        }
    }

    fn call(&mut self, line: &str, at: &str) {
        let (call, rest) =
            line.split_at(line.find(')').unwrap_or_else(|| panic!("{at}: not a call")) + 1);
        let command = command(call);
        let (rest, named) = rest.split_once(" : ").unwrap_or((rest, ""));
        let may = allowed(&self.context, &command);
        let dialect = self.context.dialect();
        match rest.trim().split_once(' ').unwrap_or((rest.trim(), "")) {
            ("->", codes) => {
                let codes = values(&codes.replace("other", "INVALID_ENUM INVALID_VALUE INVALID_OPERATION INVALID_FRAMEBUFFER_OPERATION STACK_OVERFLOW STACK_UNDERFLOW"));
                let codes = codes
                    .into_iter()
                    .map(|code| Codes::of(code as u32))
                    .fold(Codes::NONE, Codes::or);
                let (doubtful, broken): (Vec<_>, Vec<_>) =
                    named.split_whitespace().partition(|id| id.ends_with('?'));
                let expected =
                    (codes, rules(&broken.join(" ")), rules(&doubtful.join(" ").replace('?', "")));
                assert_eq!((may.errors, may.broken, may.doubtful), expected, "{at}");
                assert_eq!(
                    self.context.clone().step(&command, &Reply::None).broken,
                    may.broken,
                    "{at}"
                );
                let at_stake = may.broken | may.doubtful;
                self.isolated.extend(
                    at_stake.iter().filter(|_| at_stake.len() == 1).map(|rule| (rule, dialect)),
                );
            }
            ("holds", text) => assert_eq!(last_sample(&may.answer), text, "{at}"),
            ("notes", ids) => {
                assert_eq!(may.because, rules(ids), "{at}");
                self.isolated.extend(may.because.iter().map(|rule| (rule, dialect)));
            }
            ("is", "unavailable") => {
                assert_eq!(may.availability, Availability::Unavailable, "{at}")
            }
            ("is", "not modelled") => {
                assert_eq!(may.availability, Availability::NotModelled, "{at}")
            }
            ("gives", text) => {
                assert_eq!(
                    (may.availability, &may.answer),
                    (Availability::Modelled, &answer(text)),
                    "{at}"
                );
                assert!(
                    named.is_empty() || may.because == rules(named),
                    "{at}: because {:?}",
                    may.because
                );
                let shown = may.because - gloracle_spec::rules::FB_STATUS.into();
                self.isolated.extend(
                    shown
                        .iter()
                        .filter(|_| !named.is_empty() && shown.len() == 1)
                        .map(|rule| (rule, dialect)),
                );
            }
            ("=", text) => self.step(&command, &reply(&command, text), named, at),
            ("", _) => self.step(&command, &Reply::None, named, at),
            _ => panic!("{at}: what is `{rest}`?"),
        }
    }

    fn step(&mut self, command: &Command, reply: &Reply, expected: &str, at: &str) {
        let verdict = self.context.step(command, reply);
        let name = |it: &gloracle_model::Finding| {
            format!(
                "{} {}",
                if it.severity == Severity::Warning { "warns" } else { "breaks" },
                it.rule
            )
        };
        assert_eq!(
            verdict.findings.iter().map(name).collect::<Vec<_>>().join(" "),
            expected,
            "{at}: {:?}",
            verdict.findings
        );
        self.isolated.extend(verdict.findings.iter().map(|it| (it.rule, self.context.dialect())));
        self.judged += verdict.judged;
    }
}

fn answer(text: &str) -> Answer {
    match text.split_once(' ').unwrap_or((text, "")) {
        ("anything", _) => Answer::Anything,
        ("undefined", _) => Answer::Undefined,
        ("text", _) => Answer::Text,
        ("float", value) => Answer::Float(value.parse().unwrap()),
        ("vector", all) => Answer::Vector(values(all).try_into().unwrap()),
        ("names", count) => Answer::FreshNames(value(count) as usize),
        ("some-list", _) => Answer::SampleCounts(None),
        ("list", counts) => Answer::SampleCounts(Some(values(counts))),
        ("position", at) => {
            Answer::Position(at.split_once(' ').map(|(x, y)| [x, y].map(|it| it.parse().unwrap())))
        }
        _ => Answer::OneOf(text.split(' ').map(range).collect::<Values>()),
    }
}

/// What the first channel of the last sample of a read may be.
fn last_sample(answer: &Answer) -> String {
    let Answer::Samples(samples) = answer else { return format!("no samples: {answer:?}") };
    let mut ways: Vec<Range> = Vec::new();
    samples.for_each(|_, all| ways = all.iter().map(|it| it.channels[0]).collect());
    ways.sort_by(|a, b| a.least.total_cmp(&b.least));
    let spell = |it: &Range| match it.least == it.most {
        true => it.least.to_string(),
        false => format!("{}..{}", it.least, it.most),
    };
    match ways.contains(&Range::ANY) {
        true => "anything".into(),
        false => ways.iter().map(spell).collect::<Vec<_>>().join(" "),
    }
}
