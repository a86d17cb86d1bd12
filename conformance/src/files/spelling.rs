//! GL's names as the bindings of other languages spell them.

use gloracle_model::Function;
use gloracle_spec::{Format, registry};

/// Longer than any name with a loader's prefix.
const LONGEST: usize = 80;

/// Methods of WebGL and glow that are not a C name in another letter case.
const RENAMED: [(&str, &str); 11] = [
    ("createrenderbuffer", "glGenRenderbuffers"),
    ("createframebuffer", "glGenFramebuffers"),
    ("createtexture", "glGenTextures"),
    ("createnamedrenderbuffer", "glCreateRenderbuffers"),
    ("createnamedframebuffer", "glCreateFramebuffers"),
    ("createnamedtexture", "glCreateTextures"),
    ("getparameter", "glGetIntegerv"),
    ("getparameteri", "glGetIntegerv"),
    ("getparameterstring", "glGetString"),
    ("getinternalformatparameter", "glGetInternalformativ"),
    ("getinternalformatislice", "glGetInternalformativ"),
];

/// The C name of a function, if `name` is that in any letter case.
pub(crate) fn c_function(name: &str) -> Option<&'static str> {
    Function::named(name).map(Function::name).or_else(|| registry::function_name(name))
}

/// The C name of a function in any binding: `renderbufferStorage`, `RenderbufferStorage`,
/// `renderbuffer_storage`, `qglRenderbufferStorage`, `GenRenderbuffer`, `getParameter`.
pub(crate) fn function(name: &str) -> Option<&'static str> {
    if name.len() > LONGEST {
        return None;
    }
    if let Some(proper) = c_function(name) {
        return Some(proper);
    }
    let plain = name.replace('_', "").to_ascii_lowercase().replace("i32", "i").replace("f32", "f");
    let renamed = RENAMED.iter().find(|it| it.0 == plain && name.starts_with(char::is_lowercase));
    let after_prefix =
        plain.match_indices("gl").take_while(|it| it.0 <= 8).map(|it| &plain[it.0 + 2..]);
    let stems = [Some(&plain[..]), plain.strip_prefix("glew"), plain.strip_prefix('f')];
    // Bindings leave out the plural, and the letters that give the type.
    let completed = |stem| {
        ["", "s", "i", "iv", "v"].iter().find_map(|ending| c_function(&format!("gl{stem}{ending}")))
    };
    renamed
        .map(|it| it.1)
        .or_else(|| stems.into_iter().flatten().chain(after_prefix).find_map(completed))
}

/// Whether two names differ only in letter case and underscores.
pub(crate) fn is_alike(one: &str, other: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_uppercase())
    }
    letters(one).eq(letters(other))
}

/// The value of an enum's member in C# or Java: `Depth32fStencil8`, `RenderbufferExt`.
pub(crate) fn member(name: &str) -> Option<u32> {
    let exact = |name: &str| {
        let formats = Format::all().map(|format| (format.name(), format.value()));
        let mut all = formats.chain(registry::enums());
        all.find(|(full, _)| is_alike(full.trim_start_matches("GL_"), name)).map(|it| it.1)
    };
    let without_vendor =
        || ["Ext", "Arb", "Oes"].iter().find_map(|it| exact(name.strip_suffix(it)?));
    exact(name).or_else(without_vendor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bindings_spell_one_function_in_many_ways() {
        let storage = [
            "renderbufferStorageMultisample",
            "RenderbufferStorageMultisample",
            "renderbuffer_storage_multisample",
            "glad_glRenderbufferStorageMultisample",
            "qglRenderbufferStorageMultisample",
            "__glewRenderbufferStorageMultisample",
            "fRenderbufferStorageMultisample",
            "core_glRenderbufferStorageMultisample",
        ];
        for name in storage {
            assert_eq!(function(name), Some("glRenderbufferStorageMultisample"), "{name}");
        }
        assert_eq!(function("createRenderbuffer"), Some("glGenRenderbuffers"));
        assert_eq!(function("CreateRenderbuffer"), Some("glCreateRenderbuffers"));
        assert_eq!(function("tex_parameter_i32"), Some("glTexParameteri"));
        assert_eq!(function("glGetInteger"), Some("glGetIntegerv"));
        assert_eq!(function("setUp"), None);
    }
}
