//! The calls under test. They go straight to their entry points, as glow lacks some and its types
//! cannot carry every illegal argument of the others.

use std::ffi::{CStr, c_char, c_void};

use gloracle_model::{Command, Command::*, Function, Names, Reply};

/// Fills an output buffer, so that it shows what a call wrote.
const UNWRITTEN: i32 = 0x5AFE_C0DE;
/// More than any query writes.
const BUFFER_WORDS: usize = 1 << 14;
/// How much of the buffer is watched for a list.
const WATCHED_WORDS: usize = 80;
/// The widest pixel, and the most padding that a row can have.
const PIXEL_BYTES: usize = 16;

pub(super) struct EntryPoints {
    /// By [`Function`]; null where the driver has none.
    addresses: Vec<*const c_void>,
    buffer: Vec<i32>,
}

impl EntryPoints {
    /// `name_of` gives the name that a function has in this context.
    pub(super) fn load(
        address: impl Fn(&str) -> *const c_void,
        name_of: impl Fn(Function) -> String,
    ) -> Self {
        let resolve = |&function: &Function| {
            if function.is_probe() { std::ptr::null() } else { address(&name_of(function)) }
        };
        Self {
            addresses: Function::ALL.iter().map(resolve).collect(),
            buffer: vec![0; BUFFER_WORDS],
        }
    }

    /// `None` for a command that is not one GL call.
    ///
    /// # Safety
    ///
    /// A context of the driver that the addresses came from must be current.
    pub(super) unsafe fn call(&mut self, command: &Command) -> Option<Reply> {
        let address = self.addresses[command.function() as usize];
        if address.is_null() {
            return (!command.function().is_probe()).then_some(Reply::Unavailable);
        }
        /// Calls `address` with the C signature that the arguments' types spell.
        macro_rules! gl {
            (@type $argument:expr) => { _ };
            ($($argument:expr),* $(=> $result:ty)?) => {
                // SAFETY: a command's fields have the types of its function's parameters, and each
                // pointer below is to a buffer that holds all that the call can write.
                unsafe {
                    let function: unsafe extern "system" fn($(gl!(@type $argument)),*) $(-> $result)? = std::mem::transmute(address);
                    function($($argument),*)
                }
            };
        }
        macro_rules! query {
            ($($argument:expr),*) => {{
                self.buffer[0] = UNWRITTEN;
                gl!($($argument,)* self.buffer.as_mut_ptr());
                return Some(if self.buffer[0] == UNWRITTEN { Reply::Untouched } else { Reply::Int(self.buffer[0]) });
            }};
        }
        match *command {
            RenderbufferStorageMultisample {
                target: object,
                samples,
                internalformat,
                width,
                height,
            }
            | NamedRenderbufferStorageMultisample {
                renderbuffer: object,
                samples,
                internalformat,
                width,
                height,
            } => {
                gl!(object, samples, internalformat, width, height);
            }
            RenderbufferStorage { target: object, internalformat, width, height }
            | NamedRenderbufferStorage { renderbuffer: object, internalformat, width, height } => {
                gl!(object, internalformat, width, height);
            }
            TexImage2DMultisample {
                target: object,
                samples,
                internalformat,
                width,
                height,
                fixedsamplelocations,
            }
            | TexStorage2DMultisample {
                target: object,
                samples,
                internalformat,
                width,
                height,
                fixedsamplelocations,
            }
            | TextureStorage2DMultisample {
                texture: object,
                samples,
                internalformat,
                width,
                height,
                fixedsamplelocations,
            } => {
                gl!(object, samples, internalformat, width, height, fixedsamplelocations);
            }
            TexImage3DMultisample {
                target: object,
                samples,
                internalformat,
                width,
                height,
                depth,
                fixedsamplelocations,
            }
            | TexStorage3DMultisample {
                target: object,
                samples,
                internalformat,
                width,
                height,
                depth,
                fixedsamplelocations,
            }
            | TextureStorage3DMultisample {
                texture: object,
                samples,
                internalformat,
                width,
                height,
                depth,
                fixedsamplelocations,
            } => {
                gl!(object, samples, internalformat, width, height, depth, fixedsamplelocations);
            }
            GenTextures { n }
            | GenRenderbuffers { n }
            | GenFramebuffers { n }
            | CreateRenderbuffers { n }
            | CreateFramebuffers { n } => {
                return Some(new_names(n, |names| gl!(n, names)));
            }
            CreateTextures { target, n } => {
                return Some(new_names(n, |names| gl!(target, n, names)));
            }
            DeleteTextures { textures: list }
            | DeleteRenderbuffers { renderbuffers: list }
            | DeleteFramebuffers { framebuffers: list } => {
                let mut names = [0; Names::CAPACITY];
                names[..list.as_slice().len()].copy_from_slice(list.as_slice());
                gl!(list.count(), names.as_ptr());
            }
            IsTexture { texture: name }
            | IsRenderbuffer { renderbuffer: name }
            | IsFramebuffer { framebuffer: name } => {
                return Some(Reply::Int(gl!(name => u8).into()));
            }
            ActiveTexture { texture } => gl!(texture),
            BindTexture { target, texture: name }
            | BindRenderbuffer { target, renderbuffer: name }
            | BindFramebuffer { target, framebuffer: name } => {
                gl!(target, name);
            }
            TexParameteri { target: object, pname, param }
            | TextureParameteri { texture: object, pname, param } => gl!(object, pname, param),
            GetString { name } => {
                let text = gl!(name => *const c_char);
                // SAFETY: GL returns null or a static string.
                let read = || Reply::Text(unsafe { CStr::from_ptr(text) }.to_string_lossy().into());
                return Some(if text.is_null() { Reply::Untouched } else { read() });
            }
            GetIntegerv { pname } => query!(pname),
            GetRenderbufferParameteriv { target: object, pname }
            | GetNamedRenderbufferParameteriv { renderbuffer: object, pname }
            | GetTexParameteriv { target: object, pname }
            | GetTextureParameteriv { texture: object, pname } => query!(object, pname),
            GetTexLevelParameteriv { target: object, level, pname }
            | GetTextureLevelParameteriv { texture: object, level, pname } => {
                query!(object, level, pname)
            }
            GetFramebufferAttachmentParameteriv { target, attachment, pname } => {
                query!(target, attachment, pname)
            }
            GetInternalformativ { target, internalformat, pname, count } => {
                self.buffer[..WATCHED_WORDS].fill(UNWRITTEN);
                gl!(target, internalformat, pname, count, self.buffer.as_mut_ptr());
                return Some(written(&self.buffer[..WATCHED_WORDS]));
            }
            GetMultisamplefv { pname, index } => {
                self.buffer[..2].fill(UNWRITTEN);
                gl!(pname, index, self.buffer.as_mut_ptr());
                let position = [0, 1].map(|axis| f32::from_bits(self.buffer[axis] as u32));
                return Some(if self.buffer[..2] == [UNWRITTEN; 2] {
                    Reply::Untouched
                } else {
                    Reply::Position(position)
                });
            }
            FramebufferRenderbuffer { target, attachment, renderbuffertarget, renderbuffer } => {
                gl!(target, attachment, renderbuffertarget, renderbuffer)
            }
            FramebufferTexture2D { target, attachment, textarget, texture, level } => {
                gl!(target, attachment, textarget, texture, level)
            }
            FramebufferTextureLayer { target, attachment, texture, level, layer } => {
                gl!(target, attachment, texture, level, layer)
            }
            FramebufferTexture { target, attachment, texture, level } => {
                gl!(target, attachment, texture, level)
            }
            CheckFramebufferStatus { target } => return Some(Reply::of_enum(gl!(target => u32))),
            BlitFramebuffer {
                src_x0,
                src_y0,
                src_x1,
                src_y1,
                dst_x0,
                dst_y0,
                dst_x1,
                dst_y1,
                mask,
                filter,
            } => {
                gl!(src_x0, src_y0, src_x1, src_y1, dst_x0, dst_y0, dst_x1, dst_y1, mask, filter);
            }
            ReadPixels { x, y, width, height, format, pixel_type } => {
                let area = (width.max(1) as usize).saturating_mul(height.max(1) as usize);
                let Some(mut pixels) = zeroed::<u8>(area.saturating_mul(PIXEL_BYTES)) else {
                    return Some(Reply::Unavailable);
                };
                gl!(x, y, width, height, format, pixel_type, pixels.as_mut_ptr());
            }
            _ => return None,
        }
        Some(Reply::None)
    }
}

fn new_names(count: i32, call: impl FnOnce(*mut i32)) -> Reply {
    let Some(mut names) = zeroed(count.max(1) as usize) else { return Reply::Unavailable };
    names.fill(UNWRITTEN);
    call(names.as_mut_ptr());
    match written(&names) {
        Reply::Untouched => Reply::Ints(Vec::new()),
        reply => reply,
    }
}

fn written(buffer: &[i32]) -> Reply {
    let end = buffer.iter().rposition(|&word| word != UNWRITTEN);
    end.map_or(Reply::Untouched, |last| Reply::Ints(buffer[..=last].to_vec()))
}

/// `None` if there is no memory for it.
fn zeroed<T: Clone + Default>(length: usize) -> Option<Vec<T>> {
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(length).ok()?;
    buffer.resize(length, T::default());
    Some(buffer)
}
