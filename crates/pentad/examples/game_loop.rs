//! A small game loop. The entities are Rust's, and their behaviour is a script's.

use pentad::{
    Caller, Engine, Error, Function, HostClass, Language, Limits, Members, Object, OwnedHost,
    OwnedVm, Runtime, Shared,
};

const SCRIPT: &str = r#"
class Brain
{
    virtual void Think(Entity me, Entity player) {}

    static Brain Of(Name kind)
    {
        if (kind == 'Imp') return new('Hunter');
        return new('Brain');
    }
}

class Hunter : Brain
{
    int bites;

    override void Think(Entity me, Entity player)
    {
        let gap = player.pos - me.pos;
        if (gap.Length() > 1) me.pos += gap.Unit();
        else player.Hurt(10 * ++bites);
        if (player.health <= 0) Announce(me.kind .. " wins after " .. bites .. " bites");
    }
}"#;

struct Entity {
    kind: &'static str,
    position: [f64; 2],
    health: i32,
}

impl HostClass for Entity {
    const NAME: &'static str = "Entity";

    fn members(class: &mut Members<Self>) {
        class
            .getter("kind", |entity| entity.kind)
            .getter("health", |entity| entity.health)
            .getter("pos", |entity| entity.position)
            .setter("pos", |entity, position: [f64; 2]| entity.position = position)
            .method("Hurt", |entity: &mut Self, damage: i32| entity.health -= damage);
    }
}

/// What the script has announced. Each VM has its own.
#[derive(Default)]
struct News(Vec<String>);

struct Game {
    vm: OwnedVm,
    brain_for: Function<&'static str, Object>,
    player: Shared<Entity>,
    monsters: Vec<(Shared<Entity>, Object)>,
}

impl Game {
    fn new() -> Result<Self, Error> {
        let announce = |vm: &mut Caller, text: String| vm.state::<News>().0.push(text);
        let engine = Engine::new().class::<Entity>().function("Announce", announce);
        let mut limits = Limits::default();
        // A brain that never stops thinking then costs one error, not the game.
        limits.fuel = 100_000;
        let script = engine.compile(Language::ZScript, SCRIPT)?;
        let mut vm = script.start_owned(OwnedHost::default(), limits)?;
        let player = Shared::new(Entity { kind: "Player", position: [0.0; 2], health: 50 });
        Ok(Self { brain_for: vm.function("Brain.Of")?, vm, player, monsters: Vec::new() })
    }

    fn spawn(&mut self, kind: &'static str, position: [f64; 2]) -> Result<(), Error> {
        let brain = self.brain_for.call(&mut self.vm, kind)?;
        self.monsters.push((Shared::new(Entity { kind, position, health: 20 }), brain));
        Ok(())
    }

    fn tick(&mut self) -> Result<(), Error> {
        self.monsters.iter().try_for_each(|(monster, brain)| {
            brain.call_method(&mut self.vm, "Think", (monster.clone(), self.player.clone()))
        })
    }
}

fn main() -> Result<(), Error> {
    let mut game = Game::new()?;
    game.spawn("Imp", [3.0, 4.0])?;
    game.spawn("Barrel", [1.0, 1.0])?;
    while game.player.lock()?.health > 0 {
        game.tick()?;
        let [x, y] = game.monsters[0].0.lock()?.position;
        println!("imp at ({x:.1}, {y:.1}), health {}", game.player.lock()?.health);
    }
    game.vm.state::<News>().0.iter().for_each(|news| println!("{news}"));
    Ok(())
}
