//! What a trace has shown of a context's version and extensions, and so which rules to judge by.

use gloracle_model::{Command, Context, Reply};
use gloracle_spec::{Api, Dialect, Extension, Feature, Rulebook, gl};

use super::TraceCheck;
use crate::profile::Version;

const NO_ERROR_FLAG: i32 = 8;
pub(super) const TOO_OLD: &str = "it is older than OpenGL 3.0 and OpenGL ES 3.0";

#[derive(Clone, Debug, Default)]
pub(super) struct Identity {
    /// Whether the context came from a window system. A real program's context has a version that
    /// the trace need not show; a typed one has the default.
    pub(super) captured: bool,
    pub(super) api: Option<Api>,
    /// What the program asked for; it may have got more.
    pub(super) least: (u8, u8),
    pub(super) major: Option<u8>,
    pub(super) minor: Option<u8>,
    pub(super) extensions: Vec<Extension>,
    /// How many extensions there are, and how many have been listed in order.
    pub(super) listing: (Option<u32>, u32),
    pub(super) all_listed: bool,
    pub(super) no_error: bool,
    pub(super) is_angle: bool,
    /// What the program uses as though the context had it.
    pub(super) relied_on: Vec<Feature>,
}

/// The rules for a context.
#[derive(Clone, Debug)]
pub(super) struct Judgement {
    /// The likeliest dialect, and then the others that the context may have.
    pub(super) dialects: Vec<Dialect>,
    /// How many of those have only the extensions that were listed. The rest have all.
    pub(super) listed: usize,
    /// Where some extensions are unknown, a context that has the rules without them.
    pub(super) without_unlisted: Option<Context>,
    pub(super) origin: &'static str,
    /// Whether the driver itself claimed the version, and so its minimums.
    pub(super) claimed: bool,
    /// Why nothing can be held against the driver, if so.
    pub(super) excuse: Option<&'static str>,
    /// Whether the trace does not show that the context has something that the program relies on.
    pub(super) is_narrowed: bool,
    /// Whether the context may be older than any rulebook.
    pub(super) maybe_older: bool,
}

impl Judgement {
    pub(super) fn is_webgl(&self) -> bool {
        self.dialects[0].rulebook().api() == Api::WebGl
    }

    #[inline]
    pub(super) fn has_rules(&self) -> bool {
        self.excuse != Some(TOO_OLD)
    }
}

impl Identity {
    pub(super) fn captured(api: Option<Api>) -> Self {
        Self { captured: true, api, ..Self::default() }
    }

    pub(super) fn version_is_known(&self) -> bool {
        self.major.is_some() && self.minor.is_some()
    }

    /// Returns whether the call only tells about the context, so that the model need not see it.
    pub(super) fn observe(&mut self, command: &Command, reply: &Reply) -> bool {
        self.is_angle |= matches!(reply, Reply::Text(text) if text.contains("ANGLE "));
        match (*command, reply) {
            (Command::GetString { name: gl::VERSION }, Reply::Text(text)) => {
                if let Some(Version { api, number }) = Version::parse(text) {
                    let desktop =
                        self.api.filter(|api| matches!(api, Api::Core | Api::Compatibility));
                    (self.api, self.major, self.minor) =
                        (api.or(desktop), Some(number.0), Some(number.1));
                }
            }
            (Command::GetString { name: gl::EXTENSIONS }, Reply::Text(list)) => {
                list.split_whitespace().for_each(|name| self.add_extension(name));
                self.all_listed = true;
            }
            (Command::GetIntegerv { pname }, &Reply::Int(value)) => {
                return self.observe_integer(pname, value);
            }
            _ => return false,
        }
        true
    }

    fn observe_integer(&mut self, pname: u32, value: i32) -> bool {
        // A context that is too old for the query leaves the buffer as it was.
        let plausible =
            |range: std::ops::RangeInclusive<i32>| range.contains(&value).then_some(value as u8);
        match pname {
            gl::MAJOR_VERSION => self.major = self.major.or(plausible(3..=4)),
            gl::MINOR_VERSION => self.minor = self.minor.or(plausible(0..=6)),
            gl::NUM_EXTENSIONS => self.listing.0 = Some(value as u32),
            gl::CONTEXT_FLAGS if (0..256).contains(&value) => {
                self.no_error |= value & NO_ERROR_FLAG != 0
            }
            gl::CONTEXT_PROFILE_MASK if value == 1 && self.api != Some(Api::Es) => {
                self.api = Some(Api::Core)
            }
            gl::CONTEXT_PROFILE_MASK if value == 2 && self.api != Some(Api::Es) => {
                self.api = Some(Api::Compatibility)
            }
            _ => return false,
        }
        true
    }

    /// An image is unknown if the context may lack its target or its call, and then nothing could be
    /// said of the program. So it is taken to have them. Returns whether that changes the rules.
    #[inline]
    pub(super) fn rely_on(&mut self, command: &Command) -> bool {
        let feature = match *command {
            Command::BindTexture { target, .. } | Command::CreateTextures { target, .. } => {
                match target {
                    gl::TEXTURE_2D_MULTISAMPLE => Feature::MultisampleTextures,
                    gl::TEXTURE_2D_MULTISAMPLE_ARRAY => Feature::MultisampleArrays,
                    _ => return false,
                }
            }
            Command::RenderbufferStorageMultisampleEXT { .. }
            | Command::FramebufferTexture2DMultisampleEXT { .. } => command.function().needs(),
            _ => return false,
        };
        let is_new = !self.relied_on.contains(&feature);
        self.relied_on.extend(is_new.then_some(feature));
        is_new
    }

    /// Returns whether that changes the rules.
    pub(super) fn list_extension(&mut self, index: u32, name: &str) -> bool {
        let before = (self.extensions.len(), self.all_listed, self.api);
        self.add_extension(name);
        self.listing.1 += u32::from(index == self.listing.1);
        // A typed list that gives no count is as long as it is.
        self.all_listed |= self.listing.0.map_or(!self.captured, |count| count == self.listing.1);
        before != (self.extensions.len(), self.all_listed, self.api)
    }

    pub(super) fn add_extension(&mut self, name: &str) {
        if name.eq_ignore_ascii_case("GL_ARB_compatibility") && self.api.is_none() {
            self.api = Some(Api::Compatibility);
        }
        self.extensions.extend(
            Extension::named(name).filter(|extension| !self.extensions.contains(extension)),
        );
    }

    pub(super) fn judgement(&self, check: &TraceCheck) -> Judgement {
        let apis = match self.api {
            Some(api) => vec![api],
            None if self.captured => vec![Api::Core, Api::Compatibility],
            None => vec![Api::Core],
        };
        let version = self.major.zip(self.minor);
        let of_version = |number| {
            apis.iter()
                .filter_map(|&api| Version { api: Some(api), number }.rulebook())
                .collect::<Vec<_>>()
        };
        let profile = check
            .profile
            .rulebook
            .filter(|own| !self.captured || (own.api() == Api::Es) == (self.api == Some(Api::Es)));
        let (books, origin) = match (check.rulebook, version, profile) {
            (Some(named), ..) => (vec![named], "as --rules says"),
            (_, Some(number), _) => (of_version(number), "from the trace's version"),
            _ if self.api == Some(Api::WebGl) => {
                (vec![Rulebook::WEBGL_2], "as this is a browser's")
            }
            (.., Some(own)) if !self.captured => (vec![own], "from the profile"),
            (.., Some(own)) => (of_version(own.version()), "from the profile"),
            _ if !self.captured => {
                (vec![Rulebook::GL_4_6], "the default, as the trace shows no version")
            }
            _ => {
                let mut possible: Vec<_> = Rulebook::all()
                    .filter(|book| apis.contains(&book.api()) && book.version() >= self.least)
                    .collect();
                possible.sort_by_key(|book| std::cmp::Reverse(book.version()));
                (
                    possible,
                    "or any other version that the context may have, as the trace shows none",
                )
            }
        };
        let own_version =
            version.and_then(|number| of_version(number).first().map(|book| book.version()));
        let excuse = match books.is_empty() {
            true => Some(TOO_OLD),
            false => self.no_error.then_some("it is a no-error context, which promises nothing"),
        };
        let books = if books.is_empty() { vec![Rulebook::GL_4_6] } else { books };
        let listed =
            |book| self.extensions.iter().copied().fold(check.profile.dialect(book), Dialect::with);
        // A rulebook that is named has only the extensions that are listed.
        let is_open = |extension| match profile {
            _ if self.all_listed => false,
            // It would lift much of ES 3.0, and only one driver has it.
            _ if extension == Extension::ANGLE_texture_multisample && !self.is_angle => false,
            None if check.rulebook.is_none() => true,
            _ => check.profile.leaves_open(extension),
        };
        let open = || Extension::all().filter(|&extension| is_open(extension));
        let mut least: Vec<_> = books.iter().map(|&book| listed(book)).collect();
        let mut is_narrowed = false;
        for &feature in &self.relied_on {
            let with_feature = |&dialect: &Dialect| {
                let mut ways = [dialect].into_iter().chain(open().map(|it| dialect.with(it)));
                ways.find(|way| way.offers(feature))
            };
            let narrowed: Vec<_> = least.iter().filter_map(with_feature).collect();
            if !narrowed.is_empty() && narrowed != least {
                (least, is_narrowed) = (narrowed, true);
            }
        }
        let most = least.iter().map(|&dialect| open().fold(dialect, Dialect::with));
        let dialects = least.iter().copied().chain(most.filter(|it| !least.contains(it))).collect();
        Judgement {
            is_narrowed,
            listed: least.len(),
            claimed: own_version == Some(books[0].version()),
            maybe_older: self.api == Some(Api::Es)
                && self.least < (3, 0)
                && version.is_none()
                && check.rulebook.is_none()
                && profile.is_none(),
            dialects,
            without_unlisted: None,
            origin,
            excuse,
        }
    }
}
