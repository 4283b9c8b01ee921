struct SecPlane native play { native double ZatPoint(Vector2 v) const; }
struct Line native play { native int special, args[5]; }

struct Sector native play
{
	native int16 lightlevel;
	native readonly Array<Line> lines;
	native readonly @SecPlane floorplane;
}

struct LevelLocals native
{
	native Array<@Sector> Sectors;
	native readonly int time, maptime;
	native readonly String MapName;
	native double gravity;
	native void SetFrozen(bool on);
	native ActorIterator CreateActorIterator(int tid, class<Actor> type = "Actor");
}

struct PlayerInfo native play
{
	native PlayerPawn mo;
	native int health;
}

class Thinker native play
{
	native LevelLocals Level;
	virtual native void Tick();
	virtual native void PostBeginPlay();
	native void ChangeStatNum(int stat);
}

class ThinkerIterator native
{
	native static ThinkerIterator Create(class<Object> type = "Actor", int statnum = 128);
	native Thinker Next(bool exact = false);
	native void Reinit();
}

class ActorIterator native { native Actor Next(); }

class BlockThingsIterator native
{
	native Actor thing;
	native Vector3 position;
	native int portalflags;
	native static BlockThingsIterator Create(Actor origin, double checkradius = -1);
	native bool Next();
}

class BlockLinesIterator native
{
	native Line CurLine;
	native Vector3 position;
	native int portalflags;
	native static BlockLinesIterator Create(Actor origin, double checkradius = -1);
	native bool Next();
}

struct WorldEvent native play
{
	native readonly Actor Thing, DamageSource;
	native readonly int Damage;
	native readonly Name DamageType;
}

struct RenderEvent native ui { native readonly double FracTic; }
struct ConsoleEvent native { native readonly String Name; native readonly int Args[3]; }

struct InputEvent native play
{
	enum EGenericEvent { Type_None, Type_KeyDown }
	native readonly EGenericEvent Type;
}

class StaticEventHandler native play
{
	virtual void OnRegister() {}
	clearscope static native StaticEventHandler Find(class<StaticEventHandler> type);
	native readonly int Order;
	native void SetOrder(int order);
	virtual void WorldThingDamaged(WorldEvent e) {}
	virtual void WorldThingDestroyed(WorldEvent e) {}
	virtual void WorldLoaded(WorldEvent e) {}
	virtual void WorldThingSpawned(WorldEvent e) {}
	virtual void WorldThingDied(WorldEvent e) {}
	virtual void WorldTick() {}
	virtual void NetworkProcess(ConsoleEvent e) {}
	virtual ui void UiTick() {}
	virtual ui void RenderOverlay(RenderEvent e) {}
	virtual ui bool InputProcess(InputEvent e) { return false; }
}

class EventHandler : StaticEventHandler native
{
	clearscope static native StaticEventHandler Find(class<StaticEventHandler> type);
	clearscope static native void SendNetworkEvent(String name, int arg1 = 0, int arg2 = 0, int arg3 = 0);
}
