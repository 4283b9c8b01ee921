//! Random modules, of most kinds of instruction, mean the same however they are linked, collected
//! and compiled.

use pentad_vm::{Collection, Fusion, Jit, Limits};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::assembler::{limits_with, run_to, tiers_agree, transcript};
use crate::dispatch::StackDepths;
use crate::generator;

fn cases() -> u32 {
    // Only optimised builds pair instructions, and there are many pairs to try.
    let usual = if cfg!(debug_assertions) { 100 } else { 4000 };
    std::env::var("GENERATED_MODULES").map_or(usual, |count| count.parse().expect("a number"))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: cases(), rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn fusion_and_collection_keep_the_meaning(choices in vec(any::<u8>(), 0..3000)) {
        let module = generator::module(&choices);
        let mut collecting = limits_with(Jit::Off);
        collecting.collection = Collection::Constant;
        let plain = transcript(module.clone(), Fusion::Off, limits_with(Jit::Off));
        prop_assert!(plain.ends_with(|last: char| last.is_ascii_digit()), "it trapped: {}", plain);
        prop_assert_eq!(transcript(module, Fusion::On, collecting), plain);
    }

    #[test]
    fn the_native_stack_stays_level(choices in vec(any::<u8>(), 0..3000)) {
        let mut depths = StackDepths(Vec::new());
        run_to(&mut depths, generator::module(&choices), Fusion::On, limits_with(Jit::Off)).unwrap();
        // Each value is two writes, from two natives.
        prop_assert!(depths.0.chunks(2).all(|pair| pair == &depths.0[..2]));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: cases() / 4, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_tiers_agree(choices in vec(any::<u8>(), 0..3000), collects in any::<bool>(), fuel in 0..400_u64) {
        let (module, mut limits) = (generator::module(&choices), Limits::default());
        limits.collection = if collects { Collection::Constant } else { Collection::Paced };
        tiers_agree(&module, limits);
        limits.fuel = fuel;
        tiers_agree(&module, limits);
    }
}
