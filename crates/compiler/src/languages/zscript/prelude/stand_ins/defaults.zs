version "4.15.1"

// What the properties and flags that are built into the engine do to a new actor.

// An object of the class with its defaults, which is in no level.
Actor _NewActor(int number);

Actor _WithDefaults(int number)
{
	let made = _NewActor(number);
	made._FindUsualStates();
	return made;
}

Array<Actor> _defaults;

Actor _DefaultsOf(class<Actor> kind)
{
	int number = _AsInt(kind);
	if (number >= _defaults.Size()) _defaults.Resize(number + 1);
	if (number != 0 && !_defaults[number]) _defaults[number] = _WithDefaults(number);
	return _defaults[number];
}

// A list of values by type of damage, the latest first.
class _ByDamageType
{
	Name type;
	double value;
	_ByDamageType next;

	static _ByDamageType Add(_ByDamageType list, String type, double value)
	{
		let made = new();
		made.type = _DamageType(type);
		made.value = value;
		made.next = list;
		return made;
	}

	static double Find(_ByDamageType list, Name type, double otherwise)
	{
		while (list && list.type != type) list = list.next;
		return list ? list.value : otherwise;
	}
}

Name _DamageType(String written) { return written ~== "Normal" ? "None" : written; }

// A word's position among others that have spaces between them, or -1.
int _PositionOf(String word, String words)
{
	Array<String> all;
	words.Split(all, " ");
	int position = all.Find(_AsciiLower(word));
	return position < all.Size() ? position : -1;
}

// A negative number counts seconds.
int _Duration(int written) { return written < 0 ? -written * TICRATE : written; }

extend class Actor
{
	String _tag;
	int _infightingGroup;
	_ByDamageType _damageFactors, _painChances;
	DropItem _items;

	void _ForgetItems() { _items = null; }

	void _Set_DropItem(Name item, int probability = 255, int amount = -1)
	{
		let entry = new("DropItem");
		entry.Name = item;
		entry.Probability = probability;
		entry.Amount = amount;
		entry.Next = _items;
		_items = entry;
	}

	void _Set_Monster()
	{
		bShootable = bCountKill = bSolid = bCanPushWalls = bActivateMCross = bCanPass = bIsMonster = bCanUseWalls = true;
	}

	void _Set_Projectile()
	{
		bNoBlockmap = bNoGravity = bDropOff = bMissile = bActivateImpact = bActivatePCross = bNoTeleport = true;
		if (_GameInfo("game") == "heretic" || _GameInfo("game") == "hexen") bBloodSplatter = true;
	}

	void _Set_Tag(String text) { _tag = text; }
	void _Set_Damage(int value) { if (_IfDeclared) Damage = value; }
	void _Set_PainChance(int value) { PainChance = value; }
	void _Set_PainChance_For(String type, int value) { _painChances = _ByDamageType.Add(_painChances, type, value); }
	void _Set_DamageFactor(double value) { DamageFactor = value; }
	void _Set_DamageFactor_For(String type, double value) { _damageFactors = _ByDamageType.Add(_damageFactors, type, value); }
	void _Set_DamageType(String type) { DamageType = _DamageType(type); }
	void _Set_PainType(String type) { PainType = _DamageType(type); }
	void _Set_DeathType(String type) { DeathType = _DamageType(type); }
	void _Set_Threshold(int value) { Threshold = value; }
	void _Set_DefThreshold(int value) { DefThreshold = value; }
	void _Set_InfightingGroup(int value) { _infightingGroup = value; }
	void _Set_Scale(double value) { Scale = (_Single(value), _Single(value)); }
	void _Set_Gravity(double value) { Gravity = value; }
	void _Set_Friction(double value) { Friction = value; }
	void _Set_FloatBobPhase(int value) { FloatBobPhase = value; }
	void _Set_FloatBobStrength(double value) { FloatBobStrength = value; }
	void _Set_FloatBobFactor(double value) { FloatBobFactor = value; }
	void _Set_SpriteAngle(double value) { SpriteAngle = value; }
	void _Set_AngledRollOffset(double value) { AngledRollOffset = value; }
	void _Set_BounceFactor(double value) { BounceFactor = clamp(value, 0, 1); }
	void _Set_WallBounceFactor(double value) { WallBounceFactor = clamp(value, 0, 1); }
	void _Set_Activation(int value) { ActivationType = value; }
	void _Set_DesignatedTeam(int value) { DesignatedTeam = value; }
	void _Set_DefaultAlpha() { Alpha = _GameInfo("game") == "heretic" ? 0x6800 / 65536. : 0x9800 / 65536.; }
	void _Set_StencilColor(Color value) { FillColor = value; }
	void _Set_BloodColor(Color value) { BloodColor = value | 0xFF000000; }
	void _Set_LeanRoll() { bRollSprite = true; }
	void _Set_Args(Array<int> values) { for (int i = 0; i < values.Size(); i++) Args[i] = values[i]; }

	void _Set_RenderStyle(String word)
	{
		if (word.Left(6) ~== "style_") word = word.Mid(6);
		RenderStyle = _PositionOf(word ~== "stencil" ? "translucentstencil" : word, "none normal fuzzy soultrans optfuzzy stencil"
			" translucent add shaded translucentstencil shadow subtract addstencil addshaded multiply inversemultiply colorblend source coloradd");
	}

	void _Set_BloodType(Array<Name> types)
	{
		BloodType = types[0];
		BloodType2 = types[min(1, types.Size() - 1)];
		BloodType3 = types[types.Size() - 1];
	}

	void _Set_PoisonDamage(int amount, int duration = int.Min, int period = 0)
	{
		PoisonDamage = amount;
		PoisonDuration = duration;
		PoisonPeriod = period;
	}

	void _Set_BounceType(String word)
	{
		String type = _AsciiLower(word);
		bool isOfGame = type.Left(4) == "doom" || type.Left(2) == "he";
		bBounceOnFloors = bBounceOnCeilings = type != "none";
		bBounceOnWalls = type != "none" && type != "classic" && type.Left(7) != "heretic";
		bBounceOnActors = type.Left(4) == "doom" || type.Left(5) == "hexen";
		bBounceAutoOff = type.Left(4) == "doom" || type == "grenade";
		bBounceLikeHeretic = type.Left(7) == "heretic";
		bMBFBouncer = type != "none" && !isOfGame;
	}

	// The flags that are no longer bits.
	void _Flag_FireDamage(bool isSet) { DamageType = isSet ? 'Fire' : 'None'; }
	void _Flag_IceDamage(bool isSet) { DamageType = isSet ? 'Ice' : 'None'; }
	void _Flag_LowGravity(bool isSet) { Gravity = isSet ? 0.125 : 1; }
	void _Flag_QuarterGravity(bool isSet) { Gravity = isSet ? 0.25 : 1; }
	void _Flag_ShortMissileRange(bool isSet) { MaxTargetRange = isSet ? 896 : 0; }
	void _Flag_LongMeleeRange(bool isSet) { MeleeThreshold = isSet ? 196 : 0; }
	void _Flag_HigherMProb(bool isSet) { MinMissileChance = isSet ? 160 : 200; }
	void _Flag_FireResist(bool isSet) { _Set_DamageFactor_For("Fire", isSet ? 0.5 : 1); }
	void _Flag_DoomBounce(bool isSet) { _Set_BounceType(isSet ? "Doom" : "None"); }
	void _Flag_HereticBounce(bool isSet) { _Set_BounceType(isSet ? "Heretic" : "None"); }
	void _Flag_HexenBounce(bool isSet) { _Set_BounceType(isSet ? "Hexen" : "None"); }

	void _Flag_MissileMore(bool isSet)
	{
		if (isSet != bMissileMore) if (_IfDeclared) MissileChanceMult *= isSet ? 0.5 : 2;
		bMissileMore = isSet;
	}

	void _Flag_MissileEvenMore(bool isSet)
	{
		if (isSet != bMissileEvenMore) if (_IfDeclared) MissileChanceMult *= isSet ? 0.125 : 8;
		bMissileEvenMore = isSet;
	}
}

extend class Inventory
{
	void _Set_Inventory_Icon(String picture) { Icon = _Picture(picture); }
	void _Set_Inventory_AltHUDIcon(String picture) { AltHUDIcon = _Picture(picture); }
	void _Set_Inventory_DefMaxAmount() { MaxAmount = _GameInfo("definventorymaxamount").ToInt(); }
	void _Set_Inventory_RestrictedTo(Array<class<Actor> > pawns) { _Keep(RestrictedToPlayerClass, pawns); }
	void _Set_Inventory_ForbiddenTo(Array<class<Actor> > pawns) { _Keep(ForbiddenToPlayerClass, pawns); }
	void _Flag_PickupFlash(bool isSet) { PickupFlash = isSet ? "PickupFlash" : ""; }
	void _Flag_InterHubStrip(bool isSet) { InterHubAmount = !isSet; }

	static void _Keep(out Array<class<Actor> > kept, Array<class<Actor> > listed)
	{
		kept.Clear();
		foreach (kind : listed) if (kind) kept.Push(kind);
	}
}

extend class Weapon
{
	void _Set_Weapon_DefaultKickback() { Kickback = _GameInfo("defkickback").ToInt(); }
	void _Set_Weapon_BobStyle(String word) { BobStyle = _PositionOf(word, "normal inverse alpha inversealpha smooth inversesmooth"); }
}

mixin class _AnyPowerup
{
	void _Set_Powerup_Duration(int written) { EffectTics = _Duration(written); }
	void _Set_Powerup_Color(String written, double alpha = 1. / 3) { BlendColor = _EngineColorOf(written) | int(clamp(alpha, 0, 1) * 255) << 24; }
}

extend class Powerup { mixin _AnyPowerup; }

extend class PowerupGiver
{
	mixin _AnyPowerup;

	void _Set_Powerup_Type(class<Actor> kind) { PowerupType = kind; }
}

extend class MorphProjectile
{
	void _Set_MorphProjectile_PlayerClass(class<PlayerPawn> kind) { PlayerClass = kind; }
	void _Set_MorphProjectile_MonsterClass(class<Actor> kind) { MonsterClass = kind; }
	void _Set_MorphProjectile_MorphFlash(class<Actor> kind) { MorphFlash = kind; }
	void _Set_MorphProjectile_UnMorphFlash(class<Actor> kind) { UnMorphFlash = kind; }
	void _Set_MorphProjectile_MorphStyle(int value) { MorphStyle = value; }
	void _Set_MorphProjectile_Duration(int written) { Duration = _Duration(written); }
}

extend class PowerMorph
{
	void _Set_PowerMorph_PlayerClass(class<PlayerPawn> kind) { PlayerClass = kind; }
	void _Set_PowerMorph_MonsterClass(class<Actor> kind) { MonsterClass = kind; }
	void _Set_PowerMorph_MorphFlash(class<Actor> kind) { MorphFlash = kind; }
	void _Set_PowerMorph_UnMorphFlash(class<Actor> kind) { UnMorphFlash = kind; }
	void _Set_PowerMorph_MorphStyle(int value) { MorphStyle = value; }
}

extend class PlayerPawn
{
	String _displayName;

	void _Set_Player_StartItem(Name item, int amount = 1) { _Set_DropItem(item, 255, amount); }
	void _Set_Player_DisplayName(String text) { _displayName = text; }
	void _Set_Player_SoundClass(String text) { SoundClass = _Replace(text, " ", "_"); }
	void _Set_Player_Face(String text) { Face = _AsciiUpper(text); }
	void _Set_Player_ScoreIcon(String picture) { ScoreIcon = _Picture(picture); }
	void _Set_Player_CrouchSprite(String letters) { CrouchSprite = max(0, _SpriteNamed(_AsciiUpper(letters))); }
	void _Set_Player_HexenArmor(Array<double> values) { for (int i = 0; i < 5; i++) self.HexenArmor[i] = values[i]; }
	void _Set_Player_DamageScreenColor(Color value, double alpha = 1) { DamageFade = value | int(clamp(alpha, 0, 1) * 255) << 24; }

	void _Set_Player_ColorRange(int a, int b)
	{
		ColorRangeStart = min(a, b);
		ColorRangeEnd = max(a, b);
	}

	void _Set_Player_ForwardMove(Array<double> speeds)
	{
		ForwardMove1 = speeds[0];
		ForwardMove2 = speeds[speeds.Size() - 1];
	}

	void _Set_Player_SideMove(Array<double> speeds)
	{
		SideMove1 = speeds[0];
		SideMove2 = speeds[speeds.Size() - 1];
	}

	void _Set_Player_WeaponSlot(int number, Array<String> weapons)
	{
		String listed;
		foreach (weapon : weapons) listed = listed .. " " .. weapon;
		Slot[number] = listed;
	}
}
