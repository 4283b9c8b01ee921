version "4.15.1"

// The blank world: a level without a map, its event handlers, and one player. It is made when the
// program first looks at it.

int _GameInfoRow(String key);
String _GameInfoText(int row);

// A setting of MAPINFO.
String _GameInfo(String key, String otherwise = "")
{
	int row = _GameInfoRow(key);
	return row < 0 ? otherwise : _GameInfoText(row);
}

void _GameInfoList(String key, out Array<String> values) { _GameInfo(key).Split(values, " ", TOK_SKIPEMPTY); }

// Of the one room that everything is in. Its floor is at 0.
const _CEILING = 4096;

Array<int> _ClassesInOrder();

// Each runs before the engine's global that it is named after is read.
class _Globals
{
	static void BeforeLevel() { _MakeWorld(); }
	static void BeforePlayers() { _MakeWorld(); }
	static void BeforePlayerInGame() { playeringame[0] = true; }
	static void BeforeGameTicRate() { GameTicRate = TICRATE; }
	static void BeforeWP_NOCHANGE() { if (!WP_NOCHANGE) WP_NOCHANGE = new("Weapon"); }

	static void BeforeDeh()
	{
		deh.MaxSoulsphere = 200;
		deh.ExplosionStyle = 255;
		deh.ExplosionAlpha = 2. / 3;
		deh.BFGCells = 40;
		deh.BlueAC = 2;
		if (_IfDeclared) deh.MaxHealth = 100;
	}

	static void BeforeAllClasses()
	{
		if (AllClasses.Size() > 0) return;
		foreach (number : _ClassesInOrder()) AllClasses.Push(_AsClass(number));
	}

	static void BeforeAllActorClasses()
	{
		if (AllActorClasses.Size() > 0) return;
		foreach (number : _ClassesInOrder())
		{
			let kind = (class<Actor>)(_AsClass(number));
			if (kind) AllActorClasses.Push(kind);
		}
	}

	static void BeforeAllServices()
	{
		if (AllServices.CountUsed() > 0) return;
		foreach (number : _ClassesInOrder())
		{
			let kind = (class<Service>)(_AsClass(number));
			if (kind && !kind.IsAbstract()) AllServices.Insert(kind.GetClassName(), Service(new(kind)));
		}
	}

	static void BeforePlayerClasses()
	{
		if (PlayerClasses.Size() > 0) return;
		Array<String> names;
		_GameInfoList("playerclasses", names);
		foreach (listed : names)
		{
			let entry = new("PlayerClass");
			entry.Type = listed;
			PlayerClasses.Push(entry);
		}
	}

	static void BeforeGameInfo()
	{
		if (gameinfo.gametype != 0) return;
		String game = _GameInfo("game");
		gameinfo.gametype = game == "heretic" ? 2 : game == "hexen" ? 4 : game == "strife" ? 8 : game == "chex" ? 16 : 1;
		if (_IfDeclared) gameinfo.gibfactor = _GameInfo("gibfactor", "1").ToDouble();
		if (_IfDeclared) gameinfo.defKickback = _GameInfo("defkickback").ToInt();
		if (_IfDeclared) gameinfo.defaultdropstyle = _GameInfo("defaultdropstyle").ToInt();
		if (_IfDeclared) gameinfo.telefogheight = _GameInfo("telefogheight").ToDouble();
		if (_IfDeclared) gameinfo.backpacktype = _GameInfo("backpacktype");
		if (_IfDeclared) gameinfo.defaultbloodcolor = _GameInfo("defaultbloodcolor");
		if (_IfDeclared) gameinfo.BasicArmorClass = _GameInfo("basicarmorclass", "BasicArmor");
		if (_IfDeclared) gameinfo.HexenArmorClass = _GameInfo("hexenarmorclass", "HexenArmor");
		if (_IfDeclared) for (int gait = 0; gait < 2; gait++)
		{
			Array<String> forward, sideways;
			_GameInfoList("normforwardmove", forward);
			_GameInfoList("normsidemove", sideways);
			if (gait < forward.Size()) gameinfo.normforwardmove[gait] = forward[gait].ToInt();
			if (gait < sideways.Size()) gameinfo.normsidemove[gait] = sideways[gait].ToInt();
		}
	}
}

Sector _room;

void _MakeWorld()
{
	if (Level) return;
	Level = new("LevelLocals");
	Level._Describe();
	_room = new("Sector");
	_room._Furnish();
	_RegisterHandlers();
	players[0]._Enter();
	foreach (handler : _handlers) if (_IfDeclared) handler.PlayerEntered(new("PlayerEvent"));
	foreach (handler : _handlers) handler.WorldLoaded(new("WorldEvent"));
	_FinishSpawning();
}

extend struct SecPlane
{
	double _height;

	double _ZatPoint() { return _height; }
}

extend struct Sector
{
	void _Furnish()
	{
		lightlevel = 160;
		if (_IfDeclared) ceilingplane._height = _CEILING;
		if (_IfDeclared) gravity = 1;
	}

	static double _HighestCeilingAt() { return _CEILING; }
	static double _NextHighestCeilingAt() { return _CEILING; }
	static double _LowestFloorAt() { return 0; }
	static double _NextLowestFloorAt() { return 0; }
	static int _Index() { return 0; }
	static int _Get3DFloorCount() { return 0; }
	static double _CenterFloor() { return 0; }
	static double _CenterCeiling() { return _CEILING; }
	static double _GetPlaneTexZ(int plane) { return plane == 0 ? 0 : _CEILING; }
	static Sector _GetHeightSec() { return null; }
	static TerrainDef _GetFloorTerrain() { return Actor._GetFloorTerrain(); }
	int _GetLightLevel() { return lightlevel; }
	static TextureID _GetTexture() { return 0; }
}

LevelLocals _Level()
{
	_MakeWorld();
	return Level;
}

extend struct LevelLocals
{
	bool _isHalted;

	void _Describe()
	{
		MapName = _GameInfo("map.name");
		gravity = _GameInfo("map.gravity", "800").ToDouble();
		if (_IfDeclared) LevelName = MapName;
		if (_IfDeclared) levelnum = 1;
		if (_IfDeclared) NextMap = _GameInfo("map.next");
		if (_IfDeclared) cluster = _GameInfo("map.cluster").ToInt();
		if (_IfDeclared) partime = _GameInfo("map.par").ToInt();
		if (_IfDeclared) aircontrol = 1. / 256;
		if (_IfDeclared) airfriction = 1;
		if (_IfDeclared) airsupply = 20 * TICRATE;
		if (_IfDeclared) pixelstretch = 1.2;
		if (_IfDeclared) MusicVolume = 1;
		if (_IfDeclared)
		{
			info = new("LevelInfo");
			info.MapName = MapName;
			info.LevelName = LevelName;
			info.NextMap = NextMap;
			info.levelnum = levelnum;
		}
	}

	void _SetFrozen(bool isOn) { _isHalted = isOn; }
	int _IsFrozen() { return _isHalted; }
	static bool _WorldPaused() { return false; }
	static bool _IsJumpingAllowed() { return true; }
	static bool _IsCrouchingAllowed() { return true; }
	static bool _IsFreelookAllowed() { return true; }
	static bool _IsPointInLevel(Vector3 point) { return point.z >= 0 && point.z <= _CEILING; }
	static Sector _PointInSector() { return _room; }
	static Vector3 _PickPlayerStart() { return (0, 0, 0); }
	static Vector3 _PickDeathmatchStart() { return (0, 0, 0); }
	static SectorTagIterator _CreateSectorTagIterator() { return new("SectorTagIterator"); }
	static LineIdIterator _CreateLineIdIterator() { return new("LineIdIterator"); }
	void _GiveSecret(Actor finder) { if (!finder || finder.OnGiveSecret(false, false)) found_secrets++; }
	static String _GetChecksum() { return "00000000000000000000000000000000"; }
}

extend class SectorTagIterator { static int _Next() { return -1; } }
extend class LineIdIterator { static int _Next() { return -1; } }

// The skill is a middle one, where every factor is 1 and every switch is off.
extend class Object
{
	static String _G_SkillName() { return "normal"; }

	static int _G_SkillPropertyInt(int wanted)
	{
		if (_IfDeclared) if (wanted == SKILLP_SpawnFilter) return 4;
		if (_IfDeclared) if (wanted == SKILLP_ACSReturn) return 2;
		return 0;
	}

	static double _G_SkillPropertyFloat(int wanted)
	{
		// For this one, -1 means that it is not set.
		if (_IfDeclared) if (wanted == SKILLP_DropAmmoFactor) return -1;
		return 1;
	}

	static class<Object> _BuiltinNameToClass(Name wanted, class<Object> ancestor) { return FindClass(wanted, ancestor); }
	static bool _IsClientSide() { return false; }
	static void _EnableNetworking() {}
}
