//! What to change so that a call succeeds, and the scene in which a call is judged alone.

use std::ops::RangeInclusive;

use gloracle_model::{
    Command, Context, Function, Kind, ObjectKind, Outside, Reply, Storage, allowed,
};
use gloracle_spec::{
    Codes, Dialect, Extension, Feature, Format, Limit, Limit::*, Rule, RuleSet, Rulebook, gl,
    rules::*,
};

use crate::script::SITES;
use crate::script::calls::{bind, generate};

/// What a rule holds an argument against.
enum Bound {
    Limit(Limit),
    Format,
}

fn bound(rule: Rule) -> Option<(&'static str, Bound)> {
    Some(match rule {
        RB_SIZE_WITHIN_LIMIT => ("a width and height of", Bound::Limit(MaxRenderbufferSize)),
        TEX_SIZE_WITHIN_LIMIT => ("a width and height of", Bound::Limit(MaxTextureSize)),
        TEX_LAYERS_WITHIN_LIMIT => ("a depth of", Bound::Limit(MaxArrayTextureLayers)),
        RB_SAMPLES_MAX | TEX_SAMPLES_MAX => ("", Bound::Limit(MaxSamples)),
        RB_SAMPLES_INTEGER | TEX_SAMPLES_INTEGER => ("", Bound::Limit(MaxIntegerSamples)),
        TEX_SAMPLES_COLOR => ("", Bound::Limit(MaxColorTextureSamples)),
        TEX_SAMPLES_DEPTH => ("", Bound::Limit(MaxDepthTextureSamples)),
        RB_SAMPLES_FORMAT
        | TEX_SAMPLES_FORMAT
        | RB_INTEGER_SINGLE_SAMPLED
        | RB_INTEGER_ONE_SAMPLE => ("", Bound::Format),
        ACTIVE_TEXTURE_UNIT => ("a unit below", Bound::Limit(MaxCombinedTextureImageUnits)),
        _ => return None,
    })
}

/// The query that would settle whether `call` breaks `rule`, if the answer is not known yet.
pub(crate) fn query_behind(context: &Context, call: &Command, rule: Rule) -> Option<String> {
    let open = |known: RangeInclusive<i32>| known.start() != known.end();
    match (bound(rule)?.1, Storage::of(call)) {
        (Bound::Limit(limit), _) => {
            open(context.limit(limit)).then(|| format!("glGetIntegerv({limit})"))
        }
        (Bound::Format, Some(storage)) if context.dialect().offers(Feature::FormatQuery) => {
            let [target, format] =
                [storage.target(), storage.format].map(|value| Kind::Enum.spell(value));
            open(context.max_samples(storage.target(), storage.format)?)
                .then(|| format!("glGetInternalformativ({target}, {format}, GL_SAMPLES)"))
        }
        _ => None,
    }
}

/// How to keep `call` from breaking `rules`, as far as `context` knows the device.
pub(crate) fn advice(context: &Context, call: &Command, rules: RuleSet) -> Option<String> {
    let storage = Storage::of(call);
    let bad_format = rules.contains(RB_FORMAT_RENDERABLE) || rules.contains(TEX_FORMAT_RENDERABLE);
    let sure_of = |known: &RangeInclusive<i32>| {
        if known.start() == known.end() { "the limit here" } else { "the largest portable value" }
    };
    let mut hints: Vec<String> = Vec::new();
    for rule in rules.iter() {
        let hint = match (bound(rule), rule) {
            (Some(("", _)), _) if bad_format => continue,
            (Some(("", _)), _) => {
                let storage = storage?;
                let known = context.max_samples(storage.target(), storage.format)?;
                match *known.start() {
                    0 if *known.end() > 0 && Format::of(storage.format).is_some_and(|it| !it.is_sized()) => "use a sized format, such as GL_RGBA8: this one need not have multisampling".into(),
                    0 => "use another format, or no multisampling: no sample count is guaranteed for this one".into(),
                    1 => format!("use samples = 1, {}", sure_of(&known)),
                    most => format!("use samples = {most} or fewer, {}", sure_of(&known)),
                }
            }
            (Some((what, Bound::Limit(limit))), _) => {
                let known = context.limit(limit);
                format!(
                    "use {what} {}{}, {}",
                    known.start(),
                    if what.ends_with("of") { " or less" } else { "" },
                    sure_of(&known)
                )
            }
            (_, RB_FORMAT_RENDERABLE | TEX_FORMAT_RENDERABLE | STORAGE_FORMAT_SIZED) => {
                "use a sized, renderable format, such as GL_RGBA8 or GL_DEPTH24_STENCIL8".into()
            }
            (_, RB_TARGET | TEX_TARGET) if storage.is_some() => {
                format!("use the target {}", Kind::Enum.spell(storage?.target()))
            }
            (_, TEX_SAMPLES_NOT_ZERO) => {
                "use samples = 1 or more, or an ordinary texture for no multisampling".into()
            }
            (_, RB_BOUND | STORAGE_NOT_DEFAULT) => "generate and bind an object first".into(),
            (_, TEX_MUTABLE) => "delete the texture and make a new one".into(),
            (_, READ_SINGLE_SAMPLED) => {
                "resolve into a single-sampled framebuffer with glBlitFramebuffer, and read that"
                    .into()
            }
            (_, PARAM_SAMPLER_STATE | PARAM_NAMED_SAMPLER_STATE) => {
                "drop the call: a multisample texture is never filtered or wrapped".into()
            }
            _ => continue,
        };
        hints.extend((!hints.contains(&hint)).then_some(hint));
    }
    (!hints.is_empty()).then(|| hints.join("; "))
}

/// What to do about a function that the dialect lacks.
pub(crate) fn call_to_use(dialect: Dialect, lacking: Function) -> String {
    let book = dialect.rulebook();
    let site = SITES.into_iter().find(|site| site.function == lacking);
    let offered = |function: Function| {
        function != lacking && dialect.offers(function.needs()) && book != Rulebook::PAGES
    };
    let twin = site.and_then(|own| {
        SITES.into_iter().find(|it| {
            it.target == own.target
                && it.takes("samples") == own.takes("samples")
                && offered(it.function)
        })
    });
    let unnamed = lacking
        .name()
        .replace("Named", "")
        .replace("Texture", "Tex")
        .replace("CreateTex", "GenTexture")
        .replace("Create", "Gen");
    let instead = match (twin, site) {
        (Some(twin), _) => Some(twin.function),
        (None, Some(_)) => Some(Function::RenderbufferStorageMultisample),
        (None, None) => Function::named(&unnamed).filter(|&function| offered(function)),
    };
    let version = Rulebook::all()
        .find(|it| {
            it.api() == book.api() && *it > book && Dialect::new(*it).offers(lacking.needs())
        })
        .map(|it| it.to_string());
    let extension = Extension::all()
        .find(|&it| book != Rulebook::PAGES && dialect.with(it).offers(lacking.needs()))
        .map(|it| it.name().to_owned());
    let sources: Vec<_> = version
        .or((book == Rulebook::PAGES).then(|| "GL 3.2".into()))
        .into_iter()
        .chain(extension)
        .collect();
    let hints = [
        instead.map(|it| format!("use {}", it.name())),
        (!sources.is_empty())
            .then(|| format!("{} comes with {}", lacking.name(), sources.join(" or "))),
    ];
    Some(hints.into_iter().flatten().collect::<Vec<_>>().join("; "))
        .filter(|it| !it.is_empty())
        .unwrap_or("this API does not have it".into())
}

/// `context` with a suitable object bound for `call`, and under the name that `call` gives.
pub(crate) fn scene(mut context: Context, call: &Command) -> Context {
    let storage = Storage::of(call);
    let named = call.function().parameters().iter().zip(call.words().to_vec()).find_map(
        |(parameter, name)| match parameter.kind {
            Kind::Name(kind) if name != 0 => Some((kind, name)),
            _ => None,
        },
    );
    let arrays = storage.is_some_and(|it| it.target() == gl::TEXTURE_2D_MULTISAMPLE_ARRAY)
        || matches!(call, Command::FramebufferTextureLayer { .. });
    let texture_target = match *call {
        Command::BindTexture { target, .. }
        | Command::FramebufferTexture2D { textarget: target, .. } => target,
        _ if arrays => gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
        _ => gl::TEXTURE_2D_MULTISAMPLE,
    };
    let objects = [
        (ObjectKind::Renderbuffer, gl::RENDERBUFFER),
        (ObjectKind::Texture, texture_target),
        (ObjectKind::Framebuffer, gl::FRAMEBUFFER),
    ];
    for (kind, target) in objects {
        let name = named.filter(|named| named.0 == kind).map_or(1, |named| named.1);
        context.step(&generate(kind, 1), &Reply::Ints(vec![name as i32]));
        if allowed(&context, &bind(target, name)).errors == Codes::NO_ERROR {
            context.step(&bind(target, name), &Reply::None);
        }
    }
    // For any other call, the objects may hold anything.
    if storage.is_none() {
        [Outside::BoundRenderbuffer, Outside::TextureImages, Outside::BoundAttachments]
            .into_iter()
            .for_each(|it| context.outside(it));
    }
    context
}
