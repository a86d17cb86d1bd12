//! The state that shapes a write.

use gloracle_spec::{Feature, gl};

use crate::knowledge::{Maybe, No, Truth, Yes};
use crate::rule_table::RuleTable;

/// The draw buffers whose colour masks are followed.
pub(crate) const MASKED_BUFFERS: usize = 8;

/// What `glEnable` switches, of what decides where a value lands.
const SWITCHES: [u32; 12] = [
    gl::MULTISAMPLE,
    gl::SCISSOR_TEST,
    gl::SAMPLE_MASK,
    gl::SAMPLE_COVERAGE,
    gl::SAMPLE_ALPHA_TO_COVERAGE,
    gl::SAMPLE_ALPHA_TO_ONE,
    gl::SAMPLE_SHADING,
    gl::DEPTH_TEST,
    gl::STENCIL_TEST,
    gl::FRAMEBUFFER_SRGB,
    gl::RASTERIZER_DISCARD,
    gl::DITHER,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StencilFunction {
    pub(crate) function: u32,
    pub(crate) reference: i32,
    pub(crate) mask: u32,
}

/// Each `None` is a value that is not known.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pipeline {
    switches: [Truth; SWITCHES.len()],
    /// Whether something else may be enabled that changes a draw, such as blending.
    pub(crate) others_enabled: bool,
    /// Whether pixel local storage may be enabled, during which the draw framebuffer is locked.
    pub(crate) local_storage: bool,
    /// x, y, width and height, and the position of the call that set them.
    pub(crate) scissor: Option<([i32; 4], u64)>,
    /// Bit 0 is red.
    pub(crate) color_masks: [Option<u8>; MASKED_BUFFERS],
    pub(crate) depth_mask: Option<bool>,
    pub(crate) stencil_mask: Option<u32>,
    /// The first word.
    pub(crate) sample_mask: Option<u32>,
    /// The value, clamped, and whether it is inverted.
    pub(crate) coverage: Option<(f32, bool)>,
    pub(crate) min_shading: Option<f32>,
    pub(crate) depth_function: Option<u32>,
    pub(crate) stencil_function: Option<StencilFunction>,
    /// If the stencil test fails, if the depth test does, and if both pass.
    pub(crate) stencil_operations: Option<[u32; 3]>,
    pub(crate) clear_color: Option<[f32; 4]>,
    pub(crate) clear_depth: Option<f32>,
    pub(crate) clear_stencil: Option<i32>,
    /// Whether conditional rendering has begun.
    pub(crate) conditional: Truth,
    /// Whether conditional rendering lets commands through, as it does when it has not begun.
    pub(crate) renders: Truth,
}

impl Pipeline {
    pub(crate) const UNKNOWN: Self = Self {
        switches: [Maybe; SWITCHES.len()],
        others_enabled: true,
        local_storage: false,
        scissor: None,
        color_masks: [None; MASKED_BUFFERS],
        depth_mask: None,
        stencil_mask: None,
        sample_mask: None,
        coverage: None,
        min_shading: None,
        depth_function: None,
        stencil_function: None,
        stencil_operations: None,
        clear_color: None,
        clear_depth: None,
        clear_stencil: None,
        conditional: Maybe,
        renders: Maybe,
    };

    /// The scissor box starts as the window, whose size is not known.
    pub(crate) const INITIAL: Self = Self {
        switches: [Yes, No, No, No, No, No, No, No, No, No, No, Yes],
        others_enabled: false,
        local_storage: false,
        scissor: None,
        color_masks: [Some(0xF); MASKED_BUFFERS],
        depth_mask: Some(true),
        stencil_mask: Some(u32::MAX),
        sample_mask: Some(u32::MAX),
        coverage: Some((1.0, false)),
        min_shading: Some(0.0),
        depth_function: Some(gl::LESS),
        stencil_function: Some(StencilFunction {
            function: gl::ALWAYS,
            reference: 0,
            mask: u32::MAX,
        }),
        stencil_operations: Some([gl::KEEP; 3]),
        clear_color: Some([0.0; 4]),
        clear_depth: Some(1.0),
        clear_stencil: Some(0),
        conditional: No,
        renders: Yes,
    };

    pub(crate) fn forget_tests_and_masks(&mut self) {
        *self = Self { switches: self.switches, scissor: self.scissor, ..Self::UNKNOWN };
    }

    /// Where sRGB conversion has no switch, it is always on.
    pub(crate) fn initial(rules: &RuleTable) -> Self {
        let mut initial = Self::INITIAL;
        initial.switch(gl::FRAMEBUFFER_SRGB, !rules.has(Feature::SrgbSwitch));
        initial
    }

    pub(crate) fn follows(switch: u32) -> bool {
        SWITCHES.contains(&switch)
    }

    pub(crate) fn masks_nothing(&self) -> bool {
        self.color_masks == Self::INITIAL.color_masks
            && self.depth_mask == Some(true)
            && self.stencil_mask.is_some_and(|mask| mask as u8 == u8::MAX)
    }

    /// `Maybe` too for a switch that is not followed.
    pub(crate) fn is_on(&self, switch: u32) -> Truth {
        SWITCHES.iter().position(|&it| it == switch).map_or(Maybe, |index| self.switches[index])
    }

    pub(crate) fn set_stencil_function(&mut self, to: Option<(u32, i32, u32)>) {
        self.stencil_function =
            to.map(|(function, reference, mask)| StencilFunction { function, reference, mask });
    }

    pub(crate) fn switch(&mut self, switch: u32, on: Truth) {
        match SWITCHES.iter().position(|&it| it == switch) {
            Some(index) => self.switches[index] = on,
            None => self.others_enabled |= on != No,
        }
    }
}
