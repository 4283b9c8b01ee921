version "4.15.1"

// The one player, who presses no keys.

extend struct PlayerInfo
{
	void _Enter()
	{
		Array<String> listed;
		_GameInfoList("playerclasses", listed);
		class<PlayerPawn> kind = listed.Size() > 0 ? listed[0] : "PlayerPawn";
		if (!kind) ThrowAbortException("MAPINFO lists the player class `%s`, and there is none", listed[0]);
		// A class with states in DECORATE cannot run, so the nearest that it inherits from does.
		while (_ClassIsUnread()[_AsInt(kind)]) kind = (class<PlayerPawn>)(kind.GetParentClass());
		mo = PlayerPawn(Actor._Spawn(kind, (0, 0, 0)));
		mo.player = self;
		health = mo.health;
		if (_IfDeclared)
		{
			mo.FriendPlayer = 1;
			cls = kind;
			camera = mo;
			FOV = DesiredFOV = 90;
			viewz = viewheight = mo.ViewHeight;
			crouchfactor = 1;
			fixedcolormap = fixedlightlevel = -1;
			MinPitch = -90;
			MaxPitch = 90;
			onground = settings_controller = true;
		}
		if (_IfDeclared) mo.GiveDefaultInventory();
		if (_IfDeclared) mo.ResetAirSupply(false);
		if (_IfDeclared)
		{
			// The first weapon is up from the start, so that a test can fire it.
			ReadyWeapon = PendingWeapon;
			_Globals.BeforeWP_NOCHANGE();
			PendingWeapon = WP_NOCHANGE;
			mo.BringUpWeapon();
			mo._BeginTic();
		}
		if (_IfDeclared) mo.OnRespawn();
		if (_IfDeclared) foreach (handler : _handlers) handler.PlayerSpawned(new("PlayerEvent"));
	}

	void _Perish()
	{
		if (_IfDeclared) foreach (handler : _handlers) if (handler) handler.PlayerDied(new("PlayerEvent"));
		mo.bSolid = false;
		if (_IfDeclared) playerstate = PST_DEAD;
		if (_IfDeclared) mo.DropWeapon();
	}

	static String _GetUserName() { return "Player"; }
	static int _GetGender() { return 0; }
	static int _GetTeam() { return 255; }
	static int _GetSkin() { return 0; }
	static int _GetColorSet() { return 0; }
	static int _GetPlayerClassNum() { return 0; }
	static Color _GetColor() { return Color(0x40, 0xCF, 0); }
	static Color _GetDisplayColor() { return _GetColor(); }
	static bool _GetNeverSwitch() { return neverswitchonpickup; }
	static bool _GetClassicFlight() { return classicflight; }
	static bool _GetFViewBob() { return fviewbob; }
	static double _GetAutoaim() { return autoaim; }
	static double _GetMoveBob() { return movebob; }
	static double _GetStillBob() { return stillbob; }
	static double _GetWBobSpeed() { return wbobspeed; }
	static double _GetWBobFire() { return wbobfire; }
	void _SetFOV(double degrees) { DesiredFOV = degrees; }
	void _SetLogText(String text) { LogText = _Localised(text); }
	static void _SendPitchLimits() {}

	static int _GetNextPlayerNumber(int last) { return last < 0 ? 0 : -1; }

	static PlayerInfo _GetNextPlayer(PlayerInfo last)
	{
		_MakeWorld();
		if (last) return null;
		return players[0];
	}
}

extend struct LevelLocals
{
	static int _PlayerNum(PlayerInfo player) { return player ? 0 : -1; }
}

extend class Actor
{
	bool _CheckLocalView() { return player && player.mo == self; }
	static double _GetCrouchFactor() { return players[0].crouchfactor; }

	// A test may set the player's `cmd` and `oldbuttons`.
	int _GetPlayerInput(int wanted)
	{
		if (!player) return 0;
		switch (wanted % MODINPUT_OLDBUTTONS)
		{
		case INPUT_OLDBUTTONS: return player.oldbuttons;
		case INPUT_BUTTONS: return player.cmd.buttons;
		case INPUT_PITCH: return player.cmd.pitch;
		case INPUT_YAW: return player.cmd.yaw;
		case INPUT_ROLL: return player.cmd.roll;
		case INPUT_FORWARDMOVE: return player.cmd.forwardmove;
		case INPUT_SIDEMOVE: return player.cmd.sidemove;
		default: return player.cmd.upmove;
		}
	}
}

extend class PlayerPawn
{
	// What `GiveBody` heals up to, given the item's own limit.
	int _MostHealth(int limit)
	{
		int most = limit > 0 ? limit + BonusHealth : GetMaxHealth(true);
		if (_IfDeclared) if (MaxPickupHealth != 0) most = max(limit, MaxPickupHealth);
		return most;
	}

	static String _GetPrintableDisplayName(class<Actor> kind)
	{
		let pawn = PlayerPawn(_DefaultsOf(kind));
		return pawn ? _Localised(pawn._displayName) : "";
	}

	static int _SetupCrouchSprite() { return 0; }
	static void _CheckEnvironment() {}
}
