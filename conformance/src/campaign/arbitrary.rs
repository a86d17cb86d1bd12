//! The generators, as the property testing and fuzzing crates take them.

use super::History;
use crate::ModelDriver;

macro_rules! from_bytes {
    ($($type:ty, $bytes:expr;)*) => {$(
        #[cfg(feature = "arbitrary")]
        impl<'a> arbitrary::Arbitrary<'a> for $type {
            fn arbitrary(input: &mut arbitrary::Unstructured<'a>) -> arbitrary::Result<Self> {
                input.bytes(input.len().min($bytes)).map(Self::from_bytes)
            }
        }

        #[cfg(feature = "proptest")]
        impl proptest::arbitrary::Arbitrary for $type {
            type Parameters = ();
            type Strategy = proptest::strategy::BoxedStrategy<Self>;

            fn arbitrary_with((): ()) -> Self::Strategy {
                use proptest::prelude::*;
                let bytes = proptest::collection::vec(any::<u8>(), 0..$bytes);
                bytes.prop_map(|bytes| Self::from_bytes(&bytes)).boxed()
            }
        }

        #[cfg(feature = "quickcheck")]
        impl quickcheck::Arbitrary for $type {
            fn arbitrary(source: &mut quickcheck::Gen) -> Self {
                let length = usize::arbitrary(source) % $bytes;
                Self::from_bytes(&(0..length).map(|_| u8::arbitrary(source)).collect::<Vec<_>>())
            }
        }
    )*};
}

from_bytes! {
    History, 1024;
    ModelDriver, 64;
}
