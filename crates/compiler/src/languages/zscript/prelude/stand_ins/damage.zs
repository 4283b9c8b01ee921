version "4.15.1"

// Damage, pain and death, in a game of one player without morphing.

// The engine's numbers for these, which its scripts have had under several names.
enum _DamageFlag
{
	_NO_ARMOR = 1, _THRUSTLESS = 4, _FORCED = 8, _NO_FACTOR = 16, _FOIL_INVULNERABILITY = 64, _FOIL_BUDDHA = 128,
	_NO_PROTECTION = 256, _NO_PAIN = 1024, _NO_ENHANCEMENT = 4096,
}

// So much is stopped by nearly nothing.
const _TELEFRAG = 1000000;

// In place of an amount: not even pain follows.
const _IGNORED = -1;

// One call of `DamageMobj`.
class _Blow
{
	Actor victim, inflictor, source;
	Name type;
	int flags, original;
	double angle;

	bool IsForced() { return flags & _FORCED; }
	bool IsIrresistible() { return IsForced() || original >= _TELEFRAG; }

	// Gives the health that it has cost.
	int Land()
	{
		int amount = Admitted();
		if (amount > 0 || (amount == 0 && original <= 0)) amount = Modified(amount);
		if (amount > 0)
		{
			Push(amount);
			amount = Absorbed(amount);
		}
		if (amount > 0) Subtract(amount);
		if (amount > 0 && victim.health <= 0)
		{
			Kill(amount);
			return amount;
		}
		if (amount != _IGNORED && victim) React(amount);
		if (amount > 0 && victim) Announce(amount);
		return max(0, amount);
	}

	int Admitted()
	{
		if (!(victim.bShootable || victim.bVulnerable) || victim.health <= 0 || (victim.bDormant && !IsForced())) return _IGNORED;
		if (victim.bSpectral && !IsIrresistible() && !(inflictor && inflictor.bSpectral)) return _IGNORED;
		bool foils = inflictor && (inflictor.bFoilInvul || flags & _FOIL_INVULNERABILITY);
		if (victim.bInvulnerable && !victim.player && !foils && !IsIrresistible()) return 0;
		if (victim.bSkullFly) victim.vel = (0, 0, 0);
		return victim == source && original < _TELEFRAG ? int(max(0, original) * victim.SelfDamageFactor) : max(0, original);
	}

	// By all who take part, and by what they carry.
	int Modified(int amount)
	{
		if (IsForced()) return amount;
		if (original < _TELEFRAG || victim.bLaxTelefragDmg)
		{
			if (_IfDeclared) if (amount > 1) amount *= victim.player ? sv_damagefactorplayer : victim.bFriendly ? sv_damagefactorfriendly : sv_damagefactormobj;
			if (inflictor) amount = inflictor.DoSpecialDamage(victim, amount, type);
			if (amount > 0 && source) amount *= source.DamageMultiply;
			if (amount > 0 && source && !(flags & _NO_ENHANCEMENT)) amount = source._GetModifiedDamage(type, amount, false, inflictor, victim, flags);
			if (amount > 0 && !(flags & _NO_PROTECTION)) amount = victim._GetModifiedDamage(type, amount, true, inflictor, source, flags);
			if (amount > 0 && !(flags & _NO_FACTOR)) amount = victim._ApplyDamageFactor(type, amount);
			if (amount >= 0) amount = victim.TakeSpecialDamage(inflictor, source, amount, type);
		}
		return victim.bNoDamage ? 0 : max(_IGNORED, amount);
	}

	void Push(int amount)
	{
		if (!inflictor || inflictor == victim || inflictor.bNoDamageThrust || flags & _THRUSTLESS || victim.bNoClip || victim.bDontThrust) return;
		if (_IfDeclared) victim.ApplyKickback(inflictor, source, amount, angle, type, flags);
	}

	int Absorbed(int amount)
	{
		if (victim.player && !IsIrresistible() && victim.bInvulnerable) return 0;
		if (_IfDeclared) if (victim.player && victim.player.cheats & (IsIrresistible() ? CF_GODMODE2 : CF_GODMODE | CF_GODMODE2)) return 0;
		if (IsForced() || flags & _NO_ARMOR || (inflictor && inflictor.bPierceArmor)) return amount;
		int left = amount;
		for (let item = victim.Inv; item;)
		{
			let next = item.Inv;
			if (_IfDeclared) item.AbsorbDamage(left, type, left, inflictor, source, flags);
			item = next;
		}
		return victim.player && original >= _TELEFRAG ? amount : max(_IGNORED, left);
	}

	void Subtract(int amount)
	{
		let player = victim.player;
		victim.health -= amount;
		bool survives = victim.bBuddha && (player || !(flags & _FOIL_BUDDHA || (inflictor && inflictor.bFoilBuddha)));
		if (_IfDeclared) survives |= player && player.cheats & (CF_BUDDHA | CF_BUDDHA2);
		if (victim.health <= 0 && survives && !IsIrresistible()) victim.health = 1;
		if (_IfDeclared) victim.DamageTypeReceived = type;
		if (!player) return;
		player.health = max(0, victim.health);
		if (_IfDeclared)
		{
			player.LastDamageType = type;
			player.attacker = source;
			player.damagecount = min(100, player.damagecount + amount);
		}
	}

	void Kill(int amount)
	{
		let dying = victim;
		Name means = type;
		if (inflictor && inflictor.DeathType != 'None') type = inflictor.DeathType;
		if (_IfDeclared) dying.special1 = amount;
		dying.DamageType = type;
		Announce(amount);
		dying.Die(source, inflictor, flags, means);
	}

	void React(int amount)
	{
		// Older engines do not let scripts override this.
		if (_IfDeclared)
		{
			victim.ReactToDamage(inflictor, source, amount, type, flags, original);
			return;
		}
		victim._ReactToDamage(inflictor, source, amount, type, flags, original);
	}

	void Announce(int amount)
	{
		let news = _EventOf(victim, inflictor);
		news.Damage = amount;
		news.DamageSource = source;
		news.DamageType = type;
		if (_IfDeclared) news.DamageFlags = flags;
		if (_IfDeclared) news.DamageAngle = angle;
		foreach (handler : _handlers) if (handler) handler.WorldThingDamaged(news);
	}
}

String _DamageTypeInfo(Name type, String key, String otherwise)
{
	return _GameInfo("damagetype." .. _AsciiLower(type) .. "." .. key, otherwise);
}

extend struct DamageTypeDefinition
{
	static bool _IgnoreArmor(Name type) { return _DamageTypeInfo(type, "noarmor", "no") != "no"; }
}

extend class Actor
{
	int _DamageMobj(Actor inflictor, Actor source, int amount, Name type, int flags, double direction)
	{
		let blow = new("_Blow");
		blow.victim = self;
		blow.inflictor = inflictor;
		blow.source = source;
		blow.original = amount;
		blow.type = type;
		blow.flags = flags;
		blow.angle = direction;
		return blow.Land();
	}

	static int _DoSpecialDamage(Actor victim, int amount) { return amount; }

	// An actor that can die only in some ways is immune to all others.
	int _TakeSpecialDamage(Actor inflictor, Actor source, int amount, Name type)
	{
		if (_FindState("Death") || type == 'Massacre') return amount;
		if (inflictor && inflictor.DeathType != 'None') type = inflictor.DeathType;
		int number = _AsInt(GetClass());
		for (int at = _LabelStarts()[number]; at < _LabelStarts()[number + 1]; at += 2)
		{
			if (_Labels()[at + 1] != 0 && _NameText(_Labels()[at]).Left(7) == ":death.")
			{
				return _FindStateByString("Death." .. type) ? amount : _IGNORED;
			}
		}
		return amount;
	}

	int _GetModifiedDamage(Name type, int amount, bool isPassive, Actor inflictor, Actor source, int flags)
	{
		for (let item = Inv; item;)
		{
			let next = item.Inv;
			if (_IfDeclared) item.ModifyDamage(amount, type, amount, isPassive, inflictor, source, flags);
			item = next;
		}
		return amount;
	}

	int _ApplyDamageFactor(Name type, int amount)
	{
		amount *= DamageFactor;
		if (amount <= 0) return amount;
		double general = _ByDamageType.Find(_damageFactors, 'None', 1), ofType = _DamageTypeInfo(type, "factor", "1").ToDouble();
		if (_DamageTypeInfo(type, "replacefactor", "no") != "no") general = 1;
		return amount * _ByDamageType.Find(_damageFactors, type, general * ofType);
	}

	static int _ApplyDamageFactors(class<Inventory> kind, Name type, int amount, int otherwise)
	{
		let factors = _DefaultsOf(kind)._damageFactors;
		if (!factors) return otherwise;
		return amount * _ByDamageType.Find(factors, type, _ByDamageType.Find(factors, 'None', 1));
	}

	bool _ReactToDamage(Actor inflictor, Actor source, int amount, Name type, int flags, int original)
	{
		if (health <= 0 || amount < 0 || (player && bNoPain)) return false;
		let wounded = _FindStateByString("Wound." .. type);
		if (_IfDeclared) if (wounded && health <= WoundHealth)
		{
			_SetState(wounded);
			return true;
		}
		bool isForced = inflictor && inflictor.bForcePain;
		if (amount == 0 && !isForced && !(bAllowPain && original > 0) && !(inflictor && inflictor.bCausePain)) return false;
		bool isNumb = flags & _NO_PAIN || bSkullFly || (inflictor && inflictor.bPainless) || (amount < PainThreshold && !isForced);
		if (inflictor && inflictor.PainType != 'None') type = inflictor.PainType;
		bool isHurt = !isNumb && _Flinches(type, isForced);
		if (!player) ReactionTime = 0;
		if (source && !bDestroyed) _Retaliate(source);
		if (isHurt && (target == source || !target || !_IsFriend(target))) bJustHit = true;
		return isHurt;
	}

	bool _Flinches(Name type, bool isForced)
	{
		if (bNoPain || health <= 0) return false;
		if (!isForced && Random[ActorTakeDamage]() >= _ByDamageType.Find(_painChances, type, PainChance)) return false;
		let pain = _FindStateByString("Pain." .. type);
		if (pain) _SetState(pain);
		return true;
	}

	bool _TriggerPainChance(Name type, bool isForced) { return _Flinches(type, isForced) && _FindStateByString("Pain." .. type); }

	void _Retaliate(Actor source)
	{
		if (source != target)
		{
			if (!OkayToSwitchTarget(source)) return;
			if (_IfDeclared) if (!LastEnemy || !LastEnemy.player || LastEnemy.health <= 0) LastEnemy = target;
			target = source;
		}
		Threshold = DefThreshold;
		if (CurState == _FindState("Spawn") && _FindState("See")) _SetState(_FindState("See"));
	}

	bool _OkayToSwitchTarget(Actor other)
	{
		if (!other || other == self || other.bNeverTarget || !other.bShootable || _IsFriend(other)) return false;
		if ((bNoTargetSwitch && target) || (Threshold != 0 && !bQuickToRetaliate)) return false;
		if (_infightingGroup != 0 && _infightingGroup == other._infightingGroup) return false;
		if (_IfDeclared) if (bNoInfightSpecies && _GetSpecies() == other._GetSpecies()) return false;
		bool isKin = (master && other.GetClass() == master.GetClass()) || (other.master && GetClass() == other.master.GetClass());
		return _IsHostile(other) || !(isKin || other.bNoTarget || (bNoInfighting && !bForceInfighting && !other.player));
	}

	void _Die(Actor source, Actor inflictor, int flags, Name means)
	{
		for (let item = Inv; item;)
		{
			let next = item.Inv;
			if (_IfDeclared) item.OwnerDied();
			item = next;
		}
		if (bMissile)
		{
			_Explode(null, means);
			return;
		}
		if (source) target = source;
		foreach (handler : _handlers) if (handler) handler.WorldThingDied(_EventOf(self, inflictor));
		bShootable = bFloat = bSkullFly = false;
		bDropOff = bKilled = true;
		if (!bDontFall) bNoGravity = false;
		if (!bDontCorpse && (bIsMonster || _FindState("Raise") || self is "PlayerPawn")) bCorpse = true;
		if (_IfDeclared) height = GetDeathHeight();
		if (_IfDeclared) if (_CountsAsKill())
		{
			Level.killed_monsters++;
			players[0].killcount++;
		}
		if (player) player._Perish();

		let death = _DeathState(inflictor);
		if (!death && !player) Destroy();
		if (death && _SetState(death) && tics > 1) tics = max(1, tics - (Random[ActorDie]() & 3));
	}

	State _DeathState(Actor inflictor)
	{
		int gibbed = -_Defaults().health;
		if (_IfDeclared) gibbed = GetGibHealth();
		bool isExtreme = (health < gibbed || (inflictor && inflictor.bExtremeDeath)) && !(inflictor && inflictor.bNoExtremeDeath);
		isExtreme |= DamageType == 'Extreme';
		State extreme, plain;
		if (DamageType != 'None' && DamageType != 'Extreme')
		{
			if (isExtreme) extreme = _FindStateByString("Death.Extreme." .. DamageType, true);
			plain = _FindStateByString("Death." .. DamageType, true);
			if (!plain && DamageType == 'Ice' && !bNoIceDeath && (player || bIsMonster)) plain = _FindState("GenericFreezeDeath");
		}
		if (!extreme && !plain)
		{
			if (DamageType != 'Massacre') DamageType = 'None';
			if (isExtreme) extreme = _FindState("Death.Extreme", true);
			plain = _FindState("Death");
		}
		if (extreme && !player) health = min(health, gibbed - 1);
		return extreme ? extreme : plain;
	}
}
