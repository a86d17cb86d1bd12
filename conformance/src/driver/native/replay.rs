//! Running a probe's plain calls through a driver's function pointers.

use std::ffi::{CString, c_void};

use rustc_hash::FxHashMap;

use crate::driver::plain::{Argument, Op, Program, REGISTERS};
use crate::driver::probes::FUNCTIONS;

pub(super) struct Replayer {
    addresses: FxHashMap<&'static str, *const c_void>,
    kept: FxHashMap<String, i32>,
}

/// The memory of one run.
struct Machine {
    registers: [i32; REGISTERS],
    output: Vec<u32>,
}

impl Replayer {
    pub(super) fn load(address: impl Fn(&str) -> *const c_void) -> Self {
        Self {
            addresses: FUNCTIONS.split(' ').map(|name| (name, address(name))).collect(),
            kept: FxHashMap::default(),
        }
    }

    pub(super) fn forget_context(&mut self) {
        self.kept.clear();
    }

    /// The output, unless the program gave up.
    ///
    /// # Safety
    ///
    /// A context of the driver must be current, and the program be one that `probes` wrote.
    pub(super) unsafe fn run(&mut self, program: &Program, subject: u32) -> Option<Vec<u32>> {
        let mut machine = Machine { registers: [0; REGISTERS], output: vec![0; program.output] };
        machine.registers[0] = subject as i32;
        // SAFETY: the caller's promise.
        unsafe {
            let done = self.steps(&program.steps, &mut machine);
            self.steps(&program.finally, &mut machine);
            done.map(|()| machine.output)
        }
    }

    unsafe fn steps(&mut self, steps: &[Op], machine: &mut Machine) -> Option<()> {
        for step in steps {
            match step {
                Op::Require(register, least, most) => {
                    (*least..=*most)
                        .contains(&machine.registers[usize::from(*register)])
                        .then_some(())?;
                }
                Op::Kept(key, register, make) => {
                    if !self.kept.contains_key(key) {
                        // SAFETY: as for `run`.
                        unsafe { self.steps(make, machine) }?;
                        self.kept.insert(key.clone(), machine.registers[usize::from(*register)]);
                    }
                    machine.registers[usize::from(*register)] = self.kept[key];
                }
                Op::Call(function, arguments, result) => {
                    let address =
                        self.addresses.get(function.as_str()).filter(|it| !it.is_null())?;
                    // SAFETY: as for `run`.
                    let returned = unsafe { machine.call(*address, arguments) }?;
                    result
                        .iter()
                        .for_each(|&register| machine.registers[usize::from(register)] = returned);
                }
            }
        }
        Some(())
    }
}

impl Machine {
    unsafe fn call(&mut self, address: *const c_void, arguments: &[Argument]) -> Option<i32> {
        // No call has more than one string.
        let text = arguments.iter().find_map(|argument| match argument {
            Argument::Text(text) | Argument::Source(text) => CString::new(text.as_str()).ok(),
            _ => None,
        });
        let text = text.as_ref().map_or(std::ptr::null(), |it| it.as_ptr());
        let (registers, output) = (self.registers.as_mut_ptr(), self.output.as_mut_ptr());
        // SAFETY: a program's registers and offsets are within its memory.
        let word = |argument: &Argument| unsafe {
            match *argument {
                Argument::Int(value) => value as isize,
                Argument::Value(register) => *registers.add(register.into()) as isize,
                Argument::Sum(register, more) => {
                    (*registers.add(register.into())).wrapping_add(more) as isize
                }
                Argument::Pointer(register) => registers.add(register.into()) as isize,
                Argument::List(ref list) => list.as_ptr() as isize,
                Argument::Text(_) => text as isize,
                Argument::Source(_) => &raw const text as isize,
                Argument::Output(offset) => output.add(offset) as isize,
            }
        };
        macro_rules! by_count {
            (@type $word:ident $type:ty) => { $type };
            ($([$($word:ident)*] $type:ty),*) => {
                match arguments.iter().map(word).collect::<Vec<_>>()[..] {
                    // SAFETY: integers and pointers travel alike in registers, and the one call
                    // with more arguments than fit there has only 32-bit integers.
                    $([$($word),*] => unsafe {
                        std::mem::transmute::<*const c_void, unsafe extern "system" fn($(by_count!(@type $word $type)),*) -> i32>(address)($($word as $type),*)
                    },)*
                    _ => return None,
                }
            };
        }
        Some(
            by_count!([] isize, [a] isize, [a b] isize, [a b c] isize, [a b c d] isize, [a b c d e] isize, [a b c d e f g] isize, [a b c d e f g h i j] i32),
        )
    }
}
