//! Generates the enum constants and the name tables from Khronos's `gl.xml`.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::fmt::Write;
use std::{env, fs, path::Path};

use roxmltree::{Document, Node};

/// Extensions whose enums get a constant although no GL or ES version has them.
const EXTENSIONS_WITH_CONSTANTS: &[&str] = &[
    "GL_EXT_texture_compression_s3tc",
    "GL_EXT_texture_format_BGRA8888",
    "GL_EXT_texture_sRGB_R8",
    "GL_EXT_texture_sRGB_RG8",
    "GL_EXT_texture_snorm",
    "GL_EXT_texture_integer",
    "GL_EXT_texture_storage",
    "GL_ARB_texture_float",
    "GL_NV_depth_buffer_float",
    "GL_OES_EGL_image_external",
    "GL_EXT_multisampled_render_to_texture",
    "GL_EXT_framebuffer_multisample_blit_scaled",
];

/// An unnamed value below this may belong to an extension that is newer than `gl.xml`.
const ASSIGNED_BELOW: u32 = 0x9800;

fn main() -> Result<(), Box<dyn Error>> {
    let xml = std::str::from_utf8(khronos_api::GL_XML)?.trim_start_matches('\u{feff}');
    let registry = Document::parse(xml)?;
    let root = registry.root_element();
    let values = enum_values(root);
    let standard = required_enums(children(root, "feature"));
    let removals = children(root, "feature").flat_map(|feature| children(feature, "remove"));
    let removed: BTreeSet<_> = removals.flat_map(|list| children(list, "enum")).map(name).collect();
    let extra = required_enums(
        children(root, "extensions")
            .flat_map(|list| children(list, "extension"))
            .filter(|node| EXTENSIONS_WITH_CONSTANTS.contains(&name(*node))),
    );

    let mut constants = String::new();
    for full in standard.union(&extra) {
        let short = full.trim_start_matches("GL_");
        if let Some(value) = values.get(full)
            && short.starts_with(char::is_alphabetic)
            && !short.contains(char::is_lowercase)
        {
            writeln!(constants, "/// `{full}`\npub const {short}: u32 = {value:#06X};")?;
        }
    }

    let mut preferred = BTreeMap::new();
    let mut by_rank: Vec<_> = values.iter().collect();
    by_rank.sort_by_key(|(name, _)| {
        (
            name.contains("_BIT"),
            !standard.contains(*name),
            !extra.contains(*name),
            removed.contains(*name),
            name.len(),
        )
    });
    for (name, value) in by_rank {
        preferred.entry(*value).or_insert(*name);
    }
    let mut enums: Vec<_> = values.into_iter().collect();
    enums.sort_by_key(|(name, _)| name.to_ascii_uppercase());
    let index_of: BTreeMap<_, _> = enums.iter().enumerate().map(|(i, e)| (e.0, i)).collect();
    let by_value: Vec<_> = preferred.values().map(|name| index_of[name]).collect();
    let mut functions: Vec<_> = children(root, "commands")
        .flat_map(|list| list.descendants().filter(|node| node.has_tag_name("proto")))
        .filter_map(|proto| children(proto, "name").next()?.text())
        .collect();
    functions.sort_by_key(|name| name.to_ascii_uppercase());
    let mut vendor_bits = [0u64; 0x10000 / 64];
    for value in 0x8000..0x10000 {
        let is_vendors = |name: &&str| !standard.contains(name) && !name.contains("COMPRESSED");
        if preferred.get(&value).map_or(value < ASSIGNED_BELOW, is_vendors) {
            vendor_bits[value as usize / 64] |= 1 << (value % 64);
        }
    }
    let tables = format!(
        "static ENUMS: &[(&str, u32)] = &{enums:?};\n\
         static BY_VALUE: &[u16] = &{by_value:?};\n\
         static VENDOR_BITS: &[u64] = &{vendor_bits:?};\n\
         static FUNCTIONS: &[&str] = &{functions:?};\n"
    );

    let out = env::var("OUT_DIR")?;
    fs::write(Path::new(&out).join("constants.rs"), constants)?;
    fs::write(Path::new(&out).join("tables.rs"), tables)?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}

fn children<'a>(node: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn name<'a>(node: Node<'a, 'a>) -> &'a str {
    node.attribute("name").unwrap_or_default()
}

/// Leaves out the few negative and 64-bit values, which no `GLenum` can hold.
fn enum_values<'a>(root: Node<'a, 'a>) -> BTreeMap<&'a str, u32> {
    let parse = |text: &str| match text.strip_prefix("0x") {
        Some(hex) => u32::from_str_radix(hex, 16).ok(),
        None => text.parse().ok(),
    };
    children(root, "enums")
        .flat_map(|block| children(block, "enum"))
        .filter_map(|node| Some((name(node), parse(node.attribute("value")?)?)))
        .collect()
}

fn required_enums<'a>(owners: impl Iterator<Item = Node<'a, 'a>>) -> BTreeSet<&'a str> {
    owners
        .filter(|owner| !matches!(owner.attribute("api"), Some("gles1" | "glsc2")))
        .flat_map(|owner| children(owner, "require"))
        .flat_map(|require| children(require, "enum"))
        .map(name)
        .collect()
}
