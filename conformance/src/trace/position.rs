//! Where a call is. The model wants positions that grow with each of its steps, while one call may be
//! several steps, and the calls of a script are not made in the order of its lines.

const STEP_BITS: u32 = 4;
/// In a trace, a position is the line, and below it room for the steps of a long list of names.
const LINE_SHIFT: u32 = 24;
/// In a script, a position has this bit, then the call's number, and below that the line.
const IN_SCRIPT: u64 = 1 << 63;
const NUMBER_SHIFT: u32 = 32;
const SCRIPT_LINES: u64 = (1 << (NUMBER_SHIFT - STEP_BITS)) - 1;

#[inline]
pub(super) fn in_trace(line: u64) -> u64 {
    line << LINE_SHIFT
}

pub(super) fn in_script(number: u32, line: u64) -> u64 {
    IN_SCRIPT | u64::from(number) << NUMBER_SHIFT | line.min(SCRIPT_LINES) << STEP_BITS
}

pub(super) fn line_of(position: u64) -> u64 {
    match position & IN_SCRIPT {
        0 => position >> LINE_SHIFT,
        _ => (position >> STEP_BITS) & SCRIPT_LINES,
    }
}

/// The position of the call that a step belongs to.
pub(super) fn call_of(position: u64) -> u64 {
    position >> STEP_BITS << STEP_BITS
}
