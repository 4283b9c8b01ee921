enum EStateUseFlags { SUF_ACTOR = 1, SUF_OVERLAY = 2, SUF_WEAPON = 4, SUF_ITEM = 8 }

struct State native
{
	native readonly State NextState;
	native readonly int16 Tics;
	native int DistanceTo(State other) const;
}

struct FStateParamInfo { State mCallingState; int mStateType, mPSPIndex; }
struct DropItem native { native readonly DropItem Next; native readonly Name Name; native readonly int Probability, Amount; }
struct FLineTraceData { Actor HitActor; }

class Actor : Thinker native
{
	native readonly Vector3 pos;
	native Vector3 vel;
	native double angle, speed;
	native readonly double radius;
	native int health, mass, tics;
	native readonly int tid;
	native Actor target;
	native PlayerInfo player;
	native Inventory Inv;
	native readonly Sector CurSector;
	native readonly State CurState;
	native SpriteID sprite;
	native TextureID picnum;
	native TranslationID Translation;
	meta String Obituary;
	native double height, Gravity, DamageFactor, DamageMultiply, SelfDamageFactor, ScaleX;
	native Vector2 Scale;
	native readonly double VelZ;
	native readonly int Damage, DefThreshold;
	native int StartHealth, Threshold, ReactionTime, PainThreshold;
	native int16 PainChance;
	native Name DamageType, PainType, DeathType, Species;
	native Actor master, tracer;

	property prefix: none;
	property Health: health;
	property Mass: mass;
	property Radius: radius;
	property Speed: speed;
	property Obituary: Obituary;
	property VSpeed: VelZ;
	property XScale: ScaleX;
	property DamageMultiply: DamageMultiply;

	Default
	{
		Health 1000;
		Mass 100;
		Radius 20;
		Gravity 1;
		Scale 1;
		DamageFactor 1;
		DamageMultiply 1;
		DefaultStateUsage SUF_ACTOR | SUF_OVERLAY;
	}

	States(Actor, Overlay, Weapon, Item)
	{
	Spawn:
		TNT1 A -1;
		Stop;
	Null:
		TNT1 A 1;
		Stop;
	}

	native static Actor Spawn(class<Actor> type, Vector3 pos = (0, 0, 0), int replace = 0);
	native clearscope static int GetSpriteIndex(Name sprt);
	native clearscope State FindState(StateLabel label, bool exact = false) const;
	native bool SetState(State st, bool nofunction = false);
	action native State ResolveState(StateLabel st);
	bool SetStateLabel(StateLabel label, bool nofunction = false) { return SetState(FindState(label), nofunction); }
	native bool LineTrace(double angle, double distance, double pitch, int flags = 0, out FLineTraceData data = null);
	native version("4.12") void SetAnimation(Name animation);
	native clearscope State FindStateByString(String label, bool exact = false) const;
	native clearscope static double Normalize180(double ang);
	native clearscope static double DeltaAngle(double ang1, double ang2);
	native clearscope static double AbsAngle(double ang1, double ang2);
	native clearscope static Vector2 AngleToVector(double angle, double length = 1);
	native clearscope static Vector2 RotateVector(Vector2 vec, double angle);
	native clearscope double Distance2D(Actor other) const;
	native clearscope double Distance3D(Actor other) const;
	native clearscope double AngleTo(Actor target, bool absolute = false) const;
	native clearscope Inventory FindInventory(class<Inventory> itemtype, bool subclass = false) const;
	native clearscope DropItem GetDropItems() const;
	native clearscope String GetTag(String defstr = "") const;
	native int GetMissileDamage(int mask, int add, int ptr = 0);
	native bool GiveBody(int num, int max = 0);
	native void ChangeTid(int newtid);

	native override void Tick();
	virtual native void BeginPlay();
	virtual native void Activate(Actor activator);
	virtual native void Deactivate(Actor activator);
	virtual native int DoSpecialDamage(Actor target, int damage, Name damagetype);
	virtual native int TakeSpecialDamage(Actor inflictor, Actor source, int damage, Name damagetype);
	virtual native bool OkayToSwitchTarget(Actor other);
	virtual native int DamageMobj(Actor inflictor, Actor source, int damage, Name mod, int flags = 0, double angle = 0);
	virtual native void Die(Actor source, Actor inflictor, int dmgflags = 0, Name MeansOfDeath = 'None');

	bool GiveInventory(class<Inventory> type, int amount)
	{
		let item = FindInventory(type);
		if (!item)
		{
			item = Inventory(Spawn(type));
			item.Amount = 0;
			item.Owner = self;
			item.Inv = Inv;
			Inv = item;
		}
		item.Amount = min(item.Amount + amount, item.MaxAmount);
		return true;
	}

	bool TakeInventory(class<Inventory> type, int amount)
	{
		let item = FindInventory(type);
		if (item) item.Amount = max(item.Amount - amount, 0);
		return item != null;
	}

	clearscope int CountInv(class<Inventory> type) const { return FindInventory(type) ? FindInventory(type).Amount : 0; }
	virtual int GetMaxHealth(bool withupgrades = false) const { return Default.health; }

	action native vararg State A_Jump(int chance, StateLabel label, ...);
	action State A_JumpIf(bool condition, StateLabel label) { return condition ? ResolveState(label) : null; }
	native void A_Look();
	native void A_Chase();
	native void A_FaceTarget();
	native void A_Pain();
	native void A_ChangeLinkFlags(int blockmap = -1, int sector = -1);
	native void A_StartSound(Sound whattoplay, int slot = 4);
	deprecated("4.3", "use A_StartSound") native clearscope void A_PlaySound(Sound whattoplay);
	action native void A_WeaponOffset(double x = 0, double y = 32);
}

class PlayerPawn : Actor
{
	double ViewHeight;
	int BonusHealth;
	private int PlayerFlags;

	property prefix: Player;
	property ViewHeight: ViewHeight;
	flagdef CanSuperMorph: PlayerFlags, 1;

	Default { Health 100; +SHOOTABLE }
}
