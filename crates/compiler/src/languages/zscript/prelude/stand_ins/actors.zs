version "4.15.1"

// An actor's life: spawning, replacement, destruction, and whose side it is on.

Array<int> _ClassReplacees();
// Whether it has, or inherits, more of DECORATE than properties and flags.
Array<int> _ClassIsUnread();

// By the number of the class that is replaced. The last replacement to load wins.
Map<int, int> _replacements;
bool _knowsReplacements;

extend class Actor
{
	bool _hasBegun;

	override void _OnCreate() { ThrowAbortException("an actor is made with `Actor.Spawn`, not with `new`"); }

	static Actor _SpawnClientSide(class<Actor> kind, Vector3 place, int mayReplace) { return _Spawn(kind, place, mayReplace); }

	static Actor _Spawn(class<Actor> kind, Vector3 place, int mayReplace = 0)
	{
		if (!kind) ThrowAbortException("`Spawn` of a null class");
		_MakeWorld();
		if (kind.IsAbstract())
		{
			Console.Printf("`%s` is abstract, so it is not spawned", kind.GetClassName());
			return null;
		}
		if (mayReplace) kind = _GetReplacement(kind);
		if (_ClassIsUnread()[_AsInt(kind)])
		{
			ThrowAbortException("`%s` has states or code in DECORATE, which Pentad does not run", kind.GetClassName());
		}
		let made = _WithDefaults(_AsInt(kind));
		made._Arrive(place);
		return made;
	}

	void _Arrive(Vector3 place)
	{
		Thinker._OnCreate();
		_Enter(_FindState("Spawn"));
		_Place(place);
		if (_IfDeclared) health = _SpawnHealth();
		if (_IfDeclared) if (Gravity == 0) bNoGravity = true;
		if (_IfDeclared) if (bIsMonster) LastLookPlayerNumber = Random[SpawnActor]() % MAXPLAYERS;
		if (_IfDeclared) if (FloatBobPhase == 255) FloatBobPhase = Random[SpawnActor]();
		picnum.SetInvalid();
		BeginPlay();
		if (!bDestroyed) _Count(1);
	}

	void _FindUsualStates()
	{
		if (_IfDeclared)
		{
			SpawnState = _FindState("Spawn");
			SeeState = _FindState("See");
			MeleeState = _FindState("Melee");
			MissileState = _FindState("Missile");
		}
	}

	// Adds it to the level's totals, or takes it out.
	void _Count(int change)
	{
		if (_IfDeclared)
		{
			if (_CountsAsKill() && health > 0) Level.total_monsters += change;
			if (bCountItem) Level.total_items += change;
			if (bCountSecret) Level.total_secrets += change;
		}
	}

	void _BeginPlay()
	{
		if (!bDormant) return;
		bDormant = false;
		Deactivate(null);
	}

	override void _PostBeginPlay()
	{
		if (_hasBegun) return;
		_hasBegun = _awaitsFirstAction = true;
		foreach (handler : _handlers) if (handler && !bDestroyed) handler.WorldThingSpawned(_EventOf(self));
	}

	override void _OnDestroy()
	{
		if (_IfDeclared) for (int i = _handlers.Size() - 1; _hasBegun && i >= 0; i--)
		{
			if (_handlers[i]) _handlers[i].WorldThingDestroyed(_EventOf(self));
		}
		_DestroyAllInventory();
	}

	void _Activate() { _SetDormant(false, "Active", 1); }
	void _Deactivate() { _SetDormant(true, "Inactive", -1); }

	void _SetDormant(bool isDormant, StateLabel label, int ticsOtherwise)
	{
		if (!bIsMonster || (health <= 0 && !bIceCorpse) || bDormant == isDormant) return;
		bDormant = isDormant;
		if (_FindState(label)) _SetState(_FindState(label));
		else tics = ticsOtherwise;
	}

	static class<Actor> _GetReplacement(class<Actor> kind)
	{
		if (!_knowsReplacements) foreach (number : _ClassesInOrder())
		{
			if (_ClassReplacees()[number] != 0) _replacements.Insert(_ClassReplacees()[number], number);
		}
		_knowsReplacements = true;
		for (Array<class<Actor> > seen; seen.Find(kind) == seen.Size();)
		{
			seen.Push(kind);
			let other = (class<Actor>)(_AsClass(_replacements.GetIfExists(_AsInt(kind))));
			bool isFinal = false;
			if (_IfDeclared)
			{
				let asked = new("ReplaceEvent");
				asked.Replacee = kind;
				asked.Replacement = other;
				foreach (handler : _handlers) if (handler) handler.CheckReplacement(asked);
				other = asked.Replacement;
				isFinal = asked.IsFinal;
			}
			if (other) kind = other;
			if (isFinal) break;
		}
		return kind;
	}

	static class<Actor> _GetReplacee(class<Actor> kind)
	{
		for (Array<class<Actor> > seen; seen.Find(kind) == seen.Size();)
		{
			seen.Push(kind);
			let other = (class<Actor>)(_AsClass(_ClassReplacees()[_AsInt(kind)]));
			if (other) kind = other;
		}
		return kind;
	}

	Actor _Defaults() { return _DefaultsOf(GetClass()); }
	static double _GetDefaultSpeed(class<Actor> kind) { return kind ? _DefaultsOf(kind).Speed : 0; }
	int _SpawnHealth() { return StartHealth != 0 ? StartHealth : _Defaults().health; }
	int _GetSpawnHealth() { return _SpawnHealth(); }
	bool _CountsAsKill() { return bCountKill && !bFriendly; }
	void _ChangeTid(int wanted) { tid = wanted; }
	void _RemoveFromHash() { tid = 0; }
	int _PlayerNumber() { return 0; }
	void _SetTag(String text) { _tag = text; }
	String _GetCharacterName() { return _GetTag("$TXT_PERSON"); }

	String _GetTag(String otherwise)
	{
		return _tag != "" ? _Localised(_tag) : otherwise != "" ? otherwise : "" .. GetClassName();
	}

	bool _IsFrozen()
	{
		if (_IfDeclared) if (freezetics > 0) return true;
		return Level._isHalted && !bNoTimeFreeze && !player;
	}

	void _ClearCounters()
	{
		_Count(-1);
		bCountItem = bCountSecret = false;
		if (health > 0 && !bFriendly) bCountKill = false;
	}

	Name _GetSpecies()
	{
		if (Species != 'None') return Species;
		class<Actor> eldest = GetClass();
		while (_DefaultsOf(eldest).bIsMonster)
		{
			let parent = (class<Actor>)(eldest.GetParentClass());
			if (!parent || !_DefaultsOf(parent).bIsMonster) break;
			eldest = parent;
		}
		Species = eldest.GetClassName();
		return Species;
	}

	bool _IsFriend(Actor other) { return bFriendly && other.bFriendly; }
	bool _IsHostile(Actor other) { return bFriendly != other.bFriendly; }
	bool _IsTeammate(Actor other) { return other && player && other.player && !_IsHostile(other); }
	void _SetFriendPlayer(PlayerInfo friend) { FriendPlayer = friend != null; }

	void _CopyFriendliness(Actor other, bool changesTarget, bool resetsHealth)
	{
		_Count(-1);
		bFriendly = other.bFriendly;
		FriendPlayer = other.FriendPlayer;
		DesignatedTeam = other.DesignatedTeam;
		TIDtoHate = other.TIDtoHate;
		if (changesTarget && other.target && !other.target.bNoTarget && !other.target.bNeverTarget) LastHeard = target = other.target;
		if (resetsHealth) health = _SpawnHealth();
		_Count(1);
	}

	Actor _GetPointer(int selector)
	{
		if (player && selector & AAPTR_PLAYER_GETTARGET) return null;
		if (selector & AAPTR_TARGET) return target;
		if (selector & AAPTR_MASTER) return master;
		if (selector & AAPTR_TRACER) return tracer;
		if (selector & AAPTR_PLAYER1 || (selector & AAPTR_FRIENDPLAYER && FriendPlayer == 1)) return players[0].mo;
		return selector == AAPTR_DEFAULT ? self : null;
	}
}
