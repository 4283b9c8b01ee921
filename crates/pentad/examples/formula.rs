//! Compiles a formula once, and tabulates it.

use pentad::{Engine, Error, Language, Limits, ValueKind};

fn main() -> Result<(), Error> {
    let text = std::env::args().nth(1).unwrap_or("clamp(x ** 2 - 3, 0, 10)".into());
    let formula = Engine::new().expression(Language::ZScript, &text, &[("x", ValueKind::Float)])?;
    let mut evaluator = formula.evaluator(Limits::default())?;
    for x in 0..5 {
        println!("{x}: {}", evaluator.evaluate(&[x.into()])?);
    }
    Ok(())
}
