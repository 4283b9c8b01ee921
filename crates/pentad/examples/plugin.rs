//! Runs an untrusted script that calls back into Rust, and stops it from another thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use pentad::{Engine, Error, Host, Language, Limits};

const SOURCE: &str = "
Global total:Double

Function Buy:Double( item:String,count:Int )
    total+=Price( item )*count
    Return total
End

Function Spin()
    Repeat
    Forever
End
";

fn main() -> Result<(), Error> {
    let price =
        |item: String| if item == "tea" { Ok(2.5) } else { Err(format!("we have no {item}")) };
    let script = Engine::new().function("Price", price).compile(Language::Monkey2, SOURCE)?;

    let (interrupt, mut host, mut limits) =
        (AtomicBool::new(false), Host::default(), Limits::default());
    host.interrupt = Some(&interrupt);
    limits.heap_bytes = 1 << 20;
    let mut vm = script.start(host, limits)?;

    println!("{}", vm.call("Buy", &["tea".into(), 2.into()])?);
    println!("{}", vm.call("Buy", &["rum".into(), 1.into()]).unwrap_err());
    thread::scope(|scope| {
        scope.spawn(|| {
            thread::sleep(Duration::from_millis(50));
            interrupt.store(true, Ordering::Relaxed);
        });
        println!("{}", vm.call("Spin", &[]).unwrap_err());
    });
    Ok(())
}
