//! Functions that a context lacks.

use gloracle_model::Function;
use gloracle_spec::{Api, Dialect, Extension, Rulebook};

use crate::script::SITES;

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
        .map_or("this API does not have it".into(), |it| super::spelled(&it, dialect))
}

/// What to do about a function that the dialect has and the program did not find.
pub(crate) fn where_to_find(dialect: Dialect, function: Function) -> String {
    let api = dialect.rulebook().api();
    if api == Api::WebGl {
        return "ask for the context with getContext('webgl2'): WebGL 1 does not have it".into();
    }
    let first =
        Rulebook::all().find(|&it| it.api() == api && Dialect::new(it).offers(function.needs()));
    let context = first.map_or("with its extension".into(), |book| format!("of {book} or later"));
    format!("ask for a context {context}, and load the functions once it is current")
}
