//! The contexts of a trace, as GLX, EGL, WGL and CGL create, share, switch and destroy them.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use gloracle_model::{Context, Outside};
use gloracle_spec::Api;

use super::catalogue::{Creation, Window};
use super::diagnosis::Watch;
use super::group::Group;
use super::identity::{Identity, Judgement};
use super::syntax::{self, Call};
use crate::error::{Error, Result};
use crate::files::words;

const MAX_CONTEXTS: usize = 1024;
const MAX_THREADS: usize = 65536;

pub(super) struct TraceContext {
    pub(super) group: Rc<RefCell<Group>>,
    pub(super) id: u32,
    pub(super) identity: Identity,
    /// `None` until the rules have been chosen, and whenever they must be chosen again.
    pub(super) judgement: Option<Rc<Judgement>>,
    pub(super) watch: Watch,
    /// Whether calls were made on it that the trace does not show.
    pub(super) has_unseen_past: bool,
    /// If it has been made current since its last call: whether one surface is drawn to and read.
    pub(super) new_surfaces: Option<bool>,
    pub(super) in_begin: bool,
    pub(super) in_list: bool,
    /// How many `glPushAttrib` calls are open, and whether a texture parameter was set within them.
    pub(super) pushed: (u32, bool),
    /// What replaying some display list may change.
    pub(super) lists_change: Vec<Outside>,
}

impl Drop for TraceContext {
    fn drop(&mut self) {
        self.group.borrow_mut().leave(self.id);
    }
}

pub(super) type Shared = Rc<RefCell<TraceContext>>;

#[derive(Default)]
struct Thread {
    current: Option<Shared>,
    egl_desktop: bool,
}

/// Whether a dump with no thread IDs may be of several threads.
#[derive(Default)]
pub(super) struct ThreadHints {
    /// A context was made current while another was, which may have been on another thread.
    pub(super) displaced: bool,
    /// Something happened that one thread does not do.
    pub(super) evidence: bool,
}

pub(super) struct Contexts {
    blank: Context,
    by_handle: HashMap<String, Shared>,
    threads: HashMap<u32, Thread>,
    /// The thread of the last call and its context, which is nearly always the next call's.
    last: Option<(u32, Shared)>,
    /// The context of a trace that shows no window system.
    implicit: Option<Shared>,
    excerpt: bool,
    pub(super) window_system_seen: bool,
    pub(super) hints: ThreadHints,
    all_objects: Rc<Cell<usize>>,
    /// The groups whose last context is gone, for a last look.
    pub(super) retired: Vec<Shared>,
}

impl Contexts {
    /// Every context starts as a copy of `blank`.
    pub(super) fn new(blank: Context, excerpt: bool) -> Self {
        Self {
            blank,
            by_handle: HashMap::new(),
            threads: HashMap::new(),
            last: None,
            implicit: None,
            excerpt,
            window_system_seen: false,
            hints: ThreadHints::default(),
            all_objects: Rc::default(),
            retired: Vec::new(),
        }
    }

    /// `None` if the thread has no current context.
    #[inline]
    pub(super) fn current(&mut self, thread: u32) -> Option<Shared> {
        if let Some((_, context)) = self.last.as_ref().filter(|last| last.0 == thread) {
            return Some(context.clone());
        }
        let context = match self.threads.get(&thread).and_then(|thread| thread.current.clone()) {
            None if !self.window_system_seen => {
                let identity = Identity { captured: self.excerpt, ..Identity::default() };
                let implicit = self
                    .implicit
                    .take()
                    .unwrap_or_else(|| self.new_context(identity, None, self.excerpt));
                self.implicit.insert(implicit).clone()
            }
            None => {
                self.hints.evidence |= self.hints.displaced;
                return None;
            }
            Some(context) => context,
        };
        self.last = Some((thread, context.clone()));
        Some(context)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Shared> {
        let current = self.threads.values().filter_map(|thread| thread.current.as_ref());
        self.by_handle.values().chain(current).chain(&self.implicit)
    }

    fn new_context(
        &self,
        identity: Identity,
        group: Option<Rc<RefCell<Group>>>,
        has_unseen_past: bool,
    ) -> Shared {
        let group = group.unwrap_or_else(|| {
            Rc::new(RefCell::new(Group::new(self.blank.clone(), self.all_objects.clone())))
        });
        let id = group.borrow_mut().join();
        let context = TraceContext {
            group,
            id,
            identity,
            judgement: None,
            watch: Watch::default(),
            has_unseen_past,
            new_surfaces: None,
            in_begin: false,
            in_list: false,
            pushed: (0, false),
            lists_change: Vec::new(),
        };
        Rc::new(RefCell::new(context))
    }

    /// A handle that was never created is of a context that the trace does not show all of.
    fn known(&mut self, handle: String) -> Result<Shared> {
        match self.by_handle.get(&handle) {
            Some(context) => Ok(context.clone()),
            None => self.register(handle, self.new_context(Identity::captured(None), None, true)),
        }
    }

    fn register(&mut self, handle: String, context: Shared) -> Result<Shared> {
        self.retired.extend(self.by_handle.insert(handle, context.clone()));
        if self.by_handle.len() > MAX_CONTEXTS {
            return Err(Error::new(format!("more live contexts than the limit of {MAX_CONTEXTS}")));
        }
        Ok(context)
    }

    pub(super) fn handle(&mut self, window: Window, call: &Call<'_>) -> Result<()> {
        let thread = call.thread.unwrap_or(0);
        let argument = |index| call.values().nth(index).and_then(handle);
        if call.result.is_some_and(|result| failed(call.name, result)) {
            return Ok(());
        }
        self.last = None;
        match window {
            Window::Create(creation) => return self.create(creation, call),
            Window::MakeCurrent(index) => {
                let next = argument(index).map(|handle| self.known(handle)).transpose()?;
                // The calls that take a surface to read from have it just before the context.
                let has_two = index == 3 || (index == 2 && call.name.starts_with('w'));
                let one = !has_two || argument(index - 1) == argument(index - 2);
                next.iter().for_each(|context| context.borrow_mut().new_surfaces = Some(one));
                self.make_current(thread, call.thread.is_some(), next);
            }
            Window::Release => drop(
                self.threads
                    .remove(&thread)
                    .and_then(|it| it.current)
                    .map(|it| self.retired.push(it)),
            ),
            Window::Destroy(index) => self
                .retired
                .extend(argument(index).and_then(|handle| self.by_handle.remove(&handle))),
            Window::BindApi => {
                let desktop =
                    call.values().next().is_some_and(|api| is(api, "EGL_OPENGL_API", 0x30A2));
                self.threads.entry(thread).or_default().egl_desktop = desktop;
            }
            Window::ShareLists => {
                let (Some(owner), Some(joiner)) = (argument(0), argument(1)) else { return Ok(()) };
                let (group, joiner) =
                    (self.known(owner)?.borrow().group.clone(), self.known(joiner)?);
                let mut joiner = joiner.borrow_mut();
                if !Rc::ptr_eq(&joiner.group, &group) {
                    joiner.id = group.borrow_mut().join();
                    // What it did before it joined is lost with its old group.
                    joiner.has_unseen_past |= joiner.judgement.take().is_some();
                    joiner.group = group;
                }
            }
            Window::Copy(index) => {
                if let Some(handle) = argument(index) {
                    let copy = self.known(handle)?;
                    let mut copy = copy.borrow_mut();
                    (copy.has_unseen_past, copy.judgement) = (true, None);
                }
            }
        }
        if self.threads.len() > MAX_THREADS {
            return Err(Error::new(format!("more threads than the limit of {MAX_THREADS}")));
        }
        Ok(())
    }

    fn make_current(&mut self, thread: u32, has_thread_id: bool, next: Option<Shared>) {
        self.window_system_seen = true;
        let current = &mut self.threads.entry(thread).or_default().current;
        match (&*current, &next) {
            _ if has_thread_id => {}
            (Some(old), Some(new)) => self.hints.displaced |= !Rc::ptr_eq(old, new),
            (None, None) => self.hints.evidence |= self.hints.displaced,
            _ => {}
        }
        self.retired.extend(std::mem::replace(current, next));
    }

    fn create(&mut self, creation: Creation, call: &Call<'_>) -> Result<()> {
        let argument = |index: Option<usize>| call.values().nth(index?);
        let Some(new) = argument(creation.output).or(call.result).and_then(handle) else {
            return Ok(());
        };
        let desktop = !creation.egl
            || self.threads.get(&call.thread.unwrap_or(0)).is_some_and(|thread| thread.egl_desktop);
        let attributes: Vec<_> = argument(creation.attributes)
            .and_then(syntax::pointed_to)
            .into_iter()
            .flatten()
            .collect();
        // CGL takes the profile from the pixel format.
        let identity = if creation.output.is_some() {
            Identity::captured(None)
        } else {
            requested(&attributes, desktop)
        };
        let sharer = argument(creation.share)
            .and_then(handle)
            .map(|handle| self.known(handle))
            .transpose()?;
        let (group, unseen) =
            sharer.map(|it| (it.borrow().group.clone(), it.borrow().has_unseen_past)).unzip();
        self.register(new, self.new_context(identity, group, unseen == Some(true))).map(drop)
    }
}

/// A context's handle in one spelling; `None` for no context.
fn handle(text: &str) -> Option<String> {
    let text = text.trim_matches(['&', '{', '}']).to_ascii_lowercase();
    let number = text
        .strip_prefix("0x")
        .map_or_else(|| text.parse().ok(), |hex| u64::from_str_radix(hex, 16).ok());
    let none = syntax::is_null(&text)
        || text.ends_with("no_context")
        || number == Some(0)
        || text.len() > 64;
    (!none).then(|| number.map_or(text, |number| number.to_string()))
}

fn failed(function: &str, result: &str) -> bool {
    match words::strip_prefix(function, "CGL") {
        Some(_) => !is(result, "kCGLNoError", 0),
        None => is_false(result),
    }
}

fn is_false(text: &str) -> bool {
    ["False", "EGL_FALSE", "GL_FALSE", "0"].iter().any(|no| text.eq_ignore_ascii_case(no))
}

fn is(text: &str, name: &str, value: u32) -> bool {
    text.eq_ignore_ascii_case(name) || words::number(text) == Some(value)
}

/// What a list of context attributes asks for, in the words or the numbers of any window system.
fn requested(attributes: &[&str], desktop: bool) -> Identity {
    let mut identity = Identity::captured(None);
    let mut profile = None;
    for pair in attributes.chunks_exact(2) {
        let (key, value) = (pair[0].to_ascii_uppercase(), pair[1].to_ascii_uppercase());
        let is_key = |words: &[&str], numbers: &[u32]| {
            words.iter().any(|it| key.contains(it))
                || words::number(&key).is_some_and(|it| numbers.contains(&it))
        };
        let number = words::number(&value).unwrap_or(0);
        if is_key(&["MAJOR_VERSION", "CLIENT_VERSION"], &[0x2091, 0x3098]) {
            identity.least.0 = number.min(9) as u8;
        } else if is_key(&["MINOR_VERSION"], &[0x2092, 0x30FB]) {
            identity.least.1 = number.min(9) as u8;
        } else if is_key(&["NO_ERROR"], &[0x31B3]) {
            identity.no_error = !is_false(&value);
        } else if is_key(&["PROFILE_MASK"], &[0x9126, 0x30FD]) {
            let kinds = [
                ("_ES", 4, Api::Es),
                ("COMPATIBILITY", 2, Api::Compatibility),
                ("CORE", 1, Api::Core),
            ];
            profile = kinds
                .into_iter()
                .find(|&(word, bit, _)| value.contains(word) || number & bit != 0)
                .map(|kind| kind.2);
        }
    }
    identity.api = match (profile, identity.least) {
        _ if !desktop => Some(Api::Es),
        (Some(Api::Es), _) => profile,
        (_, least) if least >= (3, 2) => profile.or(Some(Api::Core)),
        // Asking for 3.0 or 3.1 may give either profile.
        (_, (3, _)) => None,
        _ => Some(Api::Compatibility),
    };
    identity
}
