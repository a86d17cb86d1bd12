//! The start of a C reproducer, which opens the device and the context that the run had.

use super::text::join;
use super::{Finding, Reproducer, c_program};
use crate::driver::Opening;
use crate::script::Device;

const CONTEXT: &str = include_str!("c/context.c");
const EGL_NONE: &str = "0x3038";

impl Reproducer for Opening {
    fn extension(&self) -> &'static str {
        "c"
    }

    fn program(&self, device: &Device, finding: &Finding) -> String {
        let render = |evidence| c_program::render(self, device, finding, evidence);
        finding.evidence.as_ref().map(render).unwrap_or_default()
    }

    fn instructions(&self, file: &str) -> String {
        format!(
            "It needs only a C compiler and an EGL library.\n\n\
             ```sh\ncc -o reproducer {file} -ldl && ./reproducer\n```\n\n\
             It exits with 1 (or crashes, or hangs) if the driver still does this, 0 if not, and 2 if it \
             cannot run. On another machine, set `EGL_LIBRARY` to the library and `EGL_DEVICE` to \
             the device's number."
        )
    }
}

pub(super) fn source(opening: &Opening, device: &Device) -> String {
    let numbers = |list: &[i32]| {
        let numbers =
            list.iter().map(|it| if *it < 0x100 { it.to_string() } else { format!("{it:#X}") });
        format!("{{{}}}", join(numbers.chain([EGL_NONE.into()])))
    };
    let texts = |list: &mut dyn Iterator<Item = &String>| {
        format!("{{{}}}", join(list.map(|it| literal(it)).chain(["NULL".into()])))
    };
    let Opening { library, gl_libraries, environment, platform, context, .. } = opening;
    let settings = [
        ("RENDERER", literal(&device.profile.renderer)),
        ("LIBRARY", literal(library)),
        ("GL_LIBRARIES", texts(&mut gl_libraries.iter())),
        ("ENVIRONMENT", texts(&mut environment.iter().flatten())),
        ("PLATFORM", format!("{:#X}", platform.code)),
        ("PLATFORM_ATTRIBUTES", numbers(&platform.attributes)),
        ("DEVICE", platform.device.map_or("-1".into(), |index| index.to_string())),
        ("API", format!("{:#X}", context.api)),
        ("HAS_CONFIG", u8::from(context.config.is_some()).to_string()),
        ("CONFIG_ATTRIBUTES", numbers(context.config.as_deref().unwrap_or_default())),
        ("CONTEXT_ATTRIBUTES", numbers(&context.attributes)),
    ];
    let settings = settings.map(|(name, value)| format!("#define RUN_{name} {value}\n")).concat();
    format!("/* How the run opened its context. */\n{settings}\n{CONTEXT}")
}

/// A C string with no escape, trigraph or comment in it that `text` could make.
fn literal(text: &str) -> String {
    let spell = |byte: u8| match byte {
        b' '..=b'~' if !b"\"\\?*".contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(spell).collect::<String>())
}
