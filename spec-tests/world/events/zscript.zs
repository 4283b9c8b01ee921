version "4.14"

mixin class Talking
{
	void Say(String what) { Console.Printf("%s: %s", GetClassName(), what); }
	override void WorldLoaded(WorldEvent e) { Say("loaded"); }
}

class Lasting : StaticEventHandler { mixin Talking; }
class Unlisted : EventHandler { mixin Talking; }

class Late : EventHandler
{
	mixin Talking;
	override void OnRegister() { SetOrder(5); }
}

class Early : EventHandler
{
	mixin Talking;
	override void WorldThingSpawned(WorldEvent e) { Say("spawned " .. e.Thing.GetClassName()); }
	override void WorldThingDamaged(WorldEvent e) { Say("damaged by " .. e.Damage); }
	override void WorldThingDied(WorldEvent e) { Say("died"); }
	override void WorldThingDestroyed(WorldEvent e) { Say("destroyed"); }
	override void NetworkProcess(ConsoleEvent e) { Say(e.Name .. " " .. e.Args[1]); }
}

class Hero : PlayerPawn {}

class Show play
{
	static void Main()
	{
		Console.Printf("no world yet");
		Console.Printf("%d %d", EventHandler.Find("Late") != null, EventHandler.Find("Unlisted") != null);
		EventHandler.SendNetworkEvent("ping", 1, 2);
		let zombie = Actor.Spawn("ZombieMan");
		zombie.PostBeginPlay();
		zombie.DamageMobj(null, null, 20, 'None');
		zombie.Destroy();
	}
}
