//! Setting the state that an operation is done under, and showing that it survives the operation.

use gloracle_model::{Command, Command::*, Float, Function};
use gloracle_spec::{Feature, gl};

use super::factors::{Kind, Manner, State};
use super::stage::Stage;
use crate::script::calls::undo;
use crate::suite::Built;

fn coverage(value: f32, inverted: bool) -> Command {
    SampleCoverage { value: Float::new(value), invert: inverted.into() }
}

impl Stage<'_, '_> {
    /// Does `work` under the states, between two draws to another framebuffer that they shape too.
    /// That one is a bystander as well.
    pub(super) fn under_states(&mut self, work: impl FnOnce(&mut Self) -> Built) -> Built {
        let manner = std::mem::replace(&mut self.manner, Manner::Whole);
        let kind = match self.kind {
            _ if !self.b.offers(Feature::MultisampleTextures) => Kind::Renderbuffer,
            _ if self.b.has(Function::TexImage2DMultisample) => Kind::Texture,
            _ => Kind::Immutable,
        };
        let format = if self.states.contains(&State::Srgb) { gl::SRGB8_ALPHA8 } else { gl::RGBA8 };
        let mut bystanders = vec![self.painted(kind, format, [7, 5])?];
        if self.states.iter().any(|it| it.needs_depth_stencil()) {
            bystanders.push(self.painted(kind, gl::DEPTH24_STENCIL8, [7, 5])?);
        }
        let witness =
            (!self.states.is_empty()).then(|| self.framebuffer(gl::FRAMEBUFFER, &bystanders));
        let testify = |stage: &mut Self, area| {
            witness.into_iter().for_each(|framebuffer| {
                stage.bind(gl::DRAW_FRAMEBUFFER, framebuffer);
                // The edges of the box are for the draws' own cases.
                let cut = stage.states.contains(&State::Scissor);
                stage.draw_box(if cut { [0, 0, 1, 1] } else { area }, format);
            })
        };
        self.manner = manner;
        // With the same shader before, the driver has only the change of state to go by.
        if self.states.contains(&State::SampleShading) {
            testify(self, [6, 0, 1, 5]);
        }
        self.with_states(|stage| {
            testify(stage, [0, 0, 3, 5]);
            work(stage)?;
            stage.b.settle();
            testify(stage, [3, 0, 3, 5]);
            Ok(())
        })
    }

    /// Sets the states, does `work`, and puts back all that was set meanwhile.
    pub(super) fn with_states(&mut self, work: impl FnOnce(&mut Self) -> Built) -> Built {
        self.b.settle();
        let start = self.b.script.steps.len();
        for state in self.states.clone() {
            self.switch_on(state)?;
            self.set_values(state, false);
        }
        self.b.settle();
        work(self)?;
        self.b.settle();
        let mut undone = Vec::new();
        for call in self.b.script.steps[start..].iter().filter_map(|step| undo(&step.command)) {
            undone.extend(Some(call).filter(|it| !undone.contains(it)));
        }
        undone.into_iter().for_each(|call| self.b.call(call));
        self.b.settle();
        Ok(())
    }

    fn switch_on(&mut self, state: State) -> Built {
        let (switches, feature): (&[u32], _) = match state {
            State::Scissor | State::ScissorAway => (&[gl::SCISSOR_TEST], Feature::Base),
            State::DepthMask | State::DepthTest => (&[gl::DEPTH_TEST], Feature::Base),
            State::StencilMask => (&[gl::STENCIL_TEST], Feature::Base),
            State::StencilTest => (&[gl::STENCIL_TEST, gl::DEPTH_TEST], Feature::Base),
            State::SampleMask => (&[gl::SAMPLE_MASK], Feature::MultisampleTextures),
            State::NoCoverage | State::HalfCoverage => (&[gl::SAMPLE_COVERAGE], Feature::Base),
            State::MaskedCoverage => {
                (&[gl::SAMPLE_COVERAGE, gl::SAMPLE_MASK], Feature::MultisampleTextures)
            }
            State::AlphaToCoverage => (&[gl::SAMPLE_ALPHA_TO_COVERAGE], Feature::Base),
            State::AlphaToOne => (&[gl::SAMPLE_ALPHA_TO_ONE], Feature::SrgbSwitch),
            // None of these may then apply.
            State::NoMultisample => (
                &[
                    gl::SAMPLE_MASK,
                    gl::SAMPLE_COVERAGE,
                    gl::SAMPLE_ALPHA_TO_COVERAGE,
                    gl::SAMPLE_ALPHA_TO_ONE,
                ],
                Feature::TexImage,
            ),
            State::SampleShading => (&[gl::SAMPLE_SHADING], Feature::SampleShading),
            State::Srgb => (&[gl::FRAMEBUFFER_SRGB], Feature::SrgbSwitch),
            State::RasterizerDiscard => (&[gl::RASTERIZER_DISCARD], Feature::Base),
            _ => (&[], Feature::Base),
        };
        self.require(self.b.offers(feature))?;
        match state {
            State::NoMultisample => self.b.call(Disable { cap: gl::MULTISAMPLE }),
            _ if state.is_condition() => self.b.call(BeginCondition {
                passes: (state == State::ConditionPassed).into(),
                mode: gl::QUERY_WAIT,
            }),
            _ => {}
        }
        switches.iter().for_each(|&cap| self.b.call(Enable { cap }));
        Ok(())
    }

    /// Sets a state's values, or with `changed` others, as between two draws.
    pub(super) fn set_values(&mut self, state: State, changed: bool) {
        let (on, off) = (u8::from(!changed), u8::from(changed));
        let mask = [0x5555_5556_u32, 0x9999_9999, 0xAAAA_AAA9, 0x3333_3332][self.vary(4) as usize];
        let sample_mask = SampleMaski { mask_number: 0, mask: if changed { !mask } else { mask } };
        let [x, y, width, height] = self.inner_box(self.subject.size);
        let scissor = Scissor { x: x + i32::from(changed), y, width, height };
        let stencil = |func, reference| StencilFunc {
            func,
            reference: reference + 0x20 * i32::from(changed),
            mask: 0xFF,
        };
        let calls = match state {
            State::Scissor => vec![scissor],
            State::ScissorAway => vec![Scissor {
                x: if changed { x } else { 200 },
                y: if changed { 200 } else { y },
                width,
                height,
            }],
            State::ColorMask
                if self.manner == Manner::TwoBuffers && self.b.has(Function::ColorMaski) =>
            {
                vec![
                    ColorMask { red: on, green: off, blue: on, alpha: off },
                    ColorMaski { buf: 1, red: off, green: on, blue: off, alpha: on },
                ]
            }
            State::ColorMask => vec![ColorMask { red: off, green: on, blue: off, alpha: on }],
            State::DepthMask => vec![DepthMask { flag: off }],
            State::StencilMask => vec![
                StencilMask { mask: 0x3C },
                stencil(gl::ALWAYS, 0xA6),
                StencilOp { sfail: gl::KEEP, dpfail: gl::KEEP, dppass: gl::REPLACE },
            ],
            State::StencilTest => vec![
                stencil(gl::LESS, 0x36),
                StencilOp { sfail: gl::INCR, dpfail: gl::INVERT, dppass: gl::DECR_WRAP },
            ],
            State::SampleMask => vec![sample_mask],
            // Nothing is covered and then everything, by either value.
            State::NoCoverage if self.vary(2) == 0 => vec![coverage(0.0, changed)],
            State::NoCoverage => vec![coverage(1.0, !changed)],
            State::HalfCoverage => vec![coverage(0.5, changed)],
            State::MaskedCoverage => vec![coverage(f32::from(on), false), sample_mask],
            State::NoMultisample => vec![coverage(0.0, false), sample_mask],
            State::SampleShading => {
                vec![MinSampleShading { value: Float::new(if changed { 0.5 } else { 1.0 }) }]
            }
            State::Dormant => {
                let shading = MinSampleShading { value: Float::new(1.0) };
                let calls = [
                    scissor,
                    coverage(0.0, false),
                    sample_mask,
                    shading,
                    stencil(gl::NEVER, 0),
                    DepthFunc { func: gl::NEVER },
                ];
                calls.into_iter().filter(|it| self.b.has(it.function())).collect()
            }
            _ => Vec::new(),
        };
        calls.into_iter().for_each(|call| self.b.call(call));
    }
}
