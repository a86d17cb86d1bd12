//! The calls under test. They go straight to their entry points, as glow lacks some and its types
//! cannot carry every illegal argument of the others.

use std::ffi::{CStr, c_char, c_void};
use std::ptr;

use gloracle_model::{Command, Float, Function, Names, Reply, Returns};

/// Fills an output buffer, so that it shows what a call wrote.
const UNWRITTEN: i32 = 0x5AFE_C0DE;
/// More than any query writes.
const BUFFER_WORDS: usize = 1 << 14;
/// How much of the buffer is watched for a list.
const WATCHED_WORDS: usize = 80;
/// The widest pixel, and the most padding that a row can have.
const PIXEL_WORDS: usize = 4;

pub(super) struct EntryPoints {
    /// By [`Function`]; null where the driver has none.
    addresses: Vec<*const c_void>,
    /// Wide, so that it is aligned for any output.
    buffer: Vec<i64>,
}

impl EntryPoints {
    /// `name_of` gives the name that a function has in this context.
    pub(super) fn load(
        address: impl Fn(&str) -> *const c_void,
        name_of: impl Fn(Function) -> String,
    ) -> Self {
        let resolve = |&function: &Function| {
            if function.is_probe() { ptr::null() } else { address(&name_of(function)) }
        };
        Self {
            addresses: Function::ALL.iter().map(resolve).collect(),
            buffer: vec![0; BUFFER_WORDS / 2],
        }
    }

    /// # Safety
    ///
    /// A context of the driver that the addresses came from must be current.
    pub(super) unsafe fn call(&mut self, command: &Command) -> Reply {
        let (address, returns) =
            (self.addresses[command.function() as usize], command.function().returns());
        if address.is_null() {
            return Reply::Unavailable;
        }
        // SAFETY: the caller's promise, and each buffer holds all that its call can write.
        unsafe {
            let call = |output: *mut i32| invoke(address, command, output.cast());
            let buffer = self.buffer.align_to_mut::<i32>().1;
            match returns {
                Returns::Value if command.function().name().starts_with("glIs") => {
                    Reply::Int((call(ptr::null_mut()) as u8).into())
                }
                Returns::Value => Reply::Int(call(ptr::null_mut()) as i32),
                Returns::Text => match call(ptr::null_mut()) as *const c_char {
                    text if text.is_null() => Reply::Untouched,
                    text => Reply::Text(CStr::from_ptr(text).to_string_lossy().into()),
                },
                Returns::Nothing | Returns::Upload => {
                    call(ptr::null_mut());
                    Reply::None
                }
                Returns::NewNames(_) | Returns::Pixels => {
                    let Some(mut room) = room_for(command) else { return Reply::Unavailable };
                    call(room.as_mut_ptr());
                    if returns == Returns::Pixels {
                        Reply::None
                    } else {
                        Reply::Ints(written(&room).into())
                    }
                }
                _ if command.reads_vector() => {
                    buffer[..4].fill(UNWRITTEN);
                    call(buffer.as_mut_ptr());
                    match written(&buffer[..4]) {
                        [] => Reply::Untouched,
                        &[word] if returns == Returns::BooleanOutput => {
                            Reply::Ints(word.to_ne_bytes().map(i32::from).into())
                        }
                        words => Reply::Ints(words.into()),
                    }
                }
                _ => {
                    let watched = if returns.is_list() { WATCHED_WORDS } else { 2 };
                    buffer[..watched].fill(UNWRITTEN);
                    call(buffer.as_mut_ptr());
                    output(returns, written(&buffer[..watched]))
                }
            }
        }
    }
}

fn written(buffer: &[i32]) -> &[i32] {
    &buffer[..buffer.iter().rposition(|&word| word != UNWRITTEN).map_or(0, |last| last + 1)]
}

fn output(returns: Returns, words: &[i32]) -> Reply {
    let float =
        |index: usize| f32::from_bits(words.get(index).copied().unwrap_or(UNWRITTEN) as u32);
    let wide = words.as_chunks().0.iter().map(|pair: &[i32; 2]| {
        let [low, high] = if cfg!(target_endian = "little") { *pair } else { [pair[1], pair[0]] };
        (i64::from(high) << 32 | i64::from(low as u32)).clamp(i32::MIN.into(), i32::MAX.into())
            as i32
    });
    match returns {
        _ if words.is_empty() => Reply::Untouched,
        Returns::List => Reply::Ints(words.into()),
        Returns::WideList => Reply::Ints(wide.collect()),
        Returns::WideOutput => wide.map(Reply::Int).next().unwrap_or(Reply::Untouched),
        Returns::Position => Reply::Position([float(0), float(1)]),
        Returns::FloatOutput => Reply::Float(float(0)),
        Returns::BooleanOutput => Reply::Int(words[0].to_ne_bytes()[0].into()),
        _ => Reply::Int(words[0]),
    }
}

/// A buffer for the names or the pixels that a call asks for; `None` if there is no memory for it.
fn room_for(command: &Command) -> Option<Vec<i32>> {
    let at_least_one = |count: i32| count.max(1) as usize;
    let length = match *command {
        Command::ReadPixels { width, height, .. } => {
            at_least_one(width).saturating_mul(at_least_one(height)).saturating_mul(PIXEL_WORDS)
        }
        _ => at_least_one(*command.words().last()? as i32),
    };
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(length).ok()?;
    buffer.resize(length, UNWRITTEN);
    Some(buffer)
}

/// A list in room that a driver may read all of, whatever the count.
fn padded(list: Names) -> [u32; Names::CAPACITY] {
    std::array::from_fn(|index| list.as_slice().get(index).copied().unwrap_or(0))
}

/// Calls `$address` with the C signature that the kinds of the fields spell.
macro_rules! call {
    (@type $argument:expr) => { _ };
    (@as $address:ident -> $result:ty: $($argument:expr,)*) => {
        std::mem::transmute::<*const c_void, unsafe extern "system" fn($(call!(@type $argument)),*) -> $result>($address)($($argument),*)
    };
    ($address:ident $output:ident $returns:ident [$($done:expr,)*]) => {
        match $returns {
            Returns::Nothing => { call!(@as $address -> (): $($done,)*); 0 }
            Returns::Value => call!(@as $address -> u32: $($done,)*) as usize,
            Returns::Text => call!(@as $address -> *const c_char: $($done,)*) as usize,
            _ => { call!(@as $address -> (): $($done,)* $output,); 0 }
        }
    };
    ($address:ident $output:ident $returns:ident [$($done:expr,)*] $field:ident Float $($rest:tt)*) => {
        call!($address $output $returns [$($done,)* $field.get(),] $($rest)*)
    };
    ($address:ident $output:ident $returns:ident [$($done:expr,)*] $field:ident Floats) => {
        call!($address $output $returns [$($done,)* $field.map(Float::get).as_ptr(),])
    };
    ($address:ident $output:ident $returns:ident [$($done:expr,)*] $field:ident $(Ints)? $(Unsigneds)?) => {
        call!($address $output $returns [$($done,)* $field.as_ptr(),])
    };
    ($address:ident $output:ident $returns:ident [$($done:expr,)*] $field:ident $(Enums)? $(Textures)? $(Renderbuffers)? $(Framebuffers)?) => {
        call!($address $output $returns [$($done,)* $field.count(), padded($field).as_ptr(),])
    };
    ($address:ident $output:ident $returns:ident [$($done:expr,)*] $field:ident $kind:ident $($rest:tt)*) => {
        call!($address $output $returns [$($done,)* $field,] $($rest)*)
    };
}

macro_rules! invoke {
    ($($(#[$doc:meta])* $prefix:ident $name:ident $({ $($field:ident: $kind:ident),* })? in $feature:ident -> $returns:expr, $family:path;)*) => {
        /// Makes the call, with `output` last if it takes a buffer, and gives what it returns.
        ///
        /// # Safety
        ///
        /// `address` must be the command's function, and `output` hold all that it writes.
        unsafe fn invoke(address: *const c_void, command: &Command, output: *mut c_void) -> usize {
            let returns = command.function().returns();
            // SAFETY: a command's fields have the types of its function's parameters.
            unsafe {
                match *command {
                    Command::InvalidateSubFramebuffer { target, x, y, width, height, attachments } => {
                        call!(address output returns [target, attachments.count(), padded(attachments).as_ptr(), x, y, width, height,])
                    }
                    Command::ClearTexImage { texture, level, format, pixel_type, data: [0, 0, 0, 0] } => {
                        call!(address output returns [texture, level, format, pixel_type, ptr::null::<u8>(),])
                    }
                    $(#[allow(unreachable_patterns)]
                    Command::$name $({ $($field),* })? => call!(address output returns [] $($($field $kind)*)?),)*
                    _ => 0,
                }
            }
        }
    };
}

gloracle_model::with_commands!(invoke);
