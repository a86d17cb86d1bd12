//! The names of every GL enum and function, from Khronos's `gl.xml`.

use core::cmp::Ordering;

include!(concat!(env!("OUT_DIR"), "/tables.rs"));

fn compare_ignoring_case(left: &str, right: &str) -> Ordering {
    let upper = |byte: u8| byte.to_ascii_uppercase();
    left.bytes().map(upper).cmp(right.bytes().map(upper))
}

/// The value of an enum, spelled in any letter case, with or without `GL_`.
pub fn enum_value(name: &str) -> Option<u32> {
    const PREFIX: &str = "GL_";
    let bare = match name.split_at_checked(PREFIX.len()) {
        Some((prefix, rest)) if prefix.eq_ignore_ascii_case(PREFIX) => rest,
        _ => name,
    };
    let found =
        ENUMS.binary_search_by(|(full, _)| compare_ignoring_case(&full[PREFIX.len()..], bare));
    found.ok().map(|index| ENUMS[index].1)
}

/// The usual name of a value: a core name before an extension's, and then the shortest.
pub fn enum_name(value: u32) -> Option<&'static str> {
    let entry = |index: u16| ENUMS[usize::from(index)];
    let found = BY_VALUE.binary_search_by_key(&value, |&index| entry(index).1);
    found.ok().map(|position| entry(BY_VALUE[position]).0)
}

/// Whether only some extension gives this value a meaning, so that a driver may accept it where
/// the model knows no use for it. Compressed formats do not count: nothing renders to them.
#[inline]
#[doc(hidden)]
pub fn is_vendor_value(value: u32) -> bool {
    VENDOR_BITS.get(value as usize / 64).is_some_and(|word| word & (1 << (value % 64)) != 0)
}

/// Every enum, as its name and value.
#[doc(hidden)]
pub fn enums() -> impl Iterator<Item = (&'static str, u32)> {
    ENUMS.iter().copied()
}

/// The proper spelling of a GL or ES function that is given in any letter case.
#[doc(hidden)]
pub fn function_name(name: &str) -> Option<&'static str> {
    let found = FUNCTIONS.binary_search_by(|known| compare_ignoring_case(known, name));
    found.ok().map(|index| FUNCTIONS[index])
}

/// The name of every GL and ES function.
#[doc(hidden)]
pub fn function_names() -> impl Iterator<Item = &'static str> {
    FUNCTIONS.iter().copied()
}
