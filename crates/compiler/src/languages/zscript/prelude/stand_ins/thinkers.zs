version "4.15.1"

// Thinkers, in a list for each status number, and their iterators. Nothing ticks by itself.

const _FIRST_THINKING = 32;
const _USUAL_STATUS = 100;
const _LAST_STATUS = 127;

// One that is destroyed, or moves to another list, leaves a null behind. So iterators keep their places.
class _Thinkers { Array<Thinker> all; }

_Thinkers _thinkers[_LAST_STATUS + 1];

// Those that the making of the world has created, in order.
Array<Thinker> _firstThinkers;
bool _isWorldReady;

// Does for them what the game's first tic would.
void _FinishSpawning()
{
	for (int i = 0; i < _firstThinkers.Size(); i++)
	{
		let fresh = _firstThinkers[i];
		if (fresh && fresh._status >= _FIRST_THINKING) fresh.PostBeginPlay();
	}
	_isWorldReady = true;
}

extend class Thinker
{
	int _status;
	int _place;

	override void _OnCreate()
	{
		self.Level = _Level();
		_Join(_USUAL_STATUS);
		if (!_isWorldReady) _firstThinkers.Push(self);
	}

	void _Join(int status)
	{
		if (!_thinkers[status]) _thinkers[status] = new("_Thinkers");
		_status = status;
		_place = _thinkers[status].all.Push(self);
	}

	void _ChangeStatNum(int status)
	{
		_thinkers[_status].all[_place] = null;
		_Join(uint(status) > _LAST_STATUS ? _LAST_STATUS : status);
	}

	int _GetStatNum() { return _status; }
	virtual void _Tick() {}
	virtual void _PostBeginPlay() {}
}

extend class ThinkerIterator
{
	class<Object> _kind;
	int _firstStatus, _lastStatus, _status, _place;

	static ThinkerIterator _Create(class<Object> kind, int status)
	{
		_MakeWorld();
		let made = new("ThinkerIterator");
		bool isOfAll = uint(status) > _LAST_STATUS;
		made._kind = kind;
		made._firstStatus = isOfAll ? _FIRST_THINKING : status;
		made._lastStatus = isOfAll ? _LAST_STATUS : status;
		made._Reinit();
		return made;
	}

	void _Reinit()
	{
		_status = _firstStatus;
		_place = 0;
	}

	Thinker _Next(bool isExact = false)
	{
		for (; _status <= _lastStatus; _status++, _place = 0)
		{
			let list = _thinkers[_status];
			while (list && _place < list.all.Size())
			{
				let found = list.all[_place++];
				if (found && (isExact ? found.GetClass() == _kind : found is _kind)) return found;
			}
		}
		return null;
	}
}

ThinkerIterator _EveryActor(class<Actor> kind = "Actor") { return ThinkerIterator._Create(kind, -1); }

extend class ActorIterator
{
	ThinkerIterator _all;
	int _tid;

	void _Reinit() { _all._Reinit(); }

	Actor _Next()
	{
		for (Actor found; _tid != 0 && (found = Actor(_all._Next()));) if (found.tid == _tid) return found;
		return null;
	}
}

// The engine's gives whatever shares a block with the square, so callers test the distance anyway.
extend class BlockThingsIterator
{
	ThinkerIterator _all;
	Vector3 _centre;
	double _reach;

	static BlockThingsIterator _Create(Actor origin, double reach)
	{
		return _CreateFromPos(origin.pos.x, origin.pos.y, origin.pos.z, 0, reach < 0 ? origin.radius : reach);
	}

	static BlockThingsIterator _CreateFromPos(double x, double y, double z, double height, double reach)
	{
		let made = new("BlockThingsIterator");
		made._all = _EveryActor();
		made._centre = (x, y, z);
		made._reach = reach;
		return made;
	}

	bool _Next()
	{
		position = _centre;
		while (thing = Actor(_all._Next()))
		{
			let apart = thing.pos - _centre;
			if (!thing.bNoBlockmap && max(abs(apart.x), abs(apart.y)) <= _reach + thing.radius) return true;
		}
		return false;
	}
}

extend class BlockLinesIterator
{
	static BlockLinesIterator _Create() { return new("BlockLinesIterator"); }
	static BlockLinesIterator _CreateFromPos() { return _Create(); }
	static bool _Next() { return false; }
}

extend struct LevelLocals
{
	static ActorIterator _CreateActorIterator(int tid, class<Actor> kind)
	{
		let made = new("ActorIterator");
		made._all = _EveryActor(kind);
		made._tid = tid;
		return made;
	}

	static int _FindUniqueTid(int start)
	{
		int tid = max(start, 1);
		while (_CreateActorIterator(tid, "Actor")._Next()) tid++;
		return tid;
	}

	static Thinker _CreateThinker(class<Thinker> kind, int status)
	{
		let made = Thinker(new(kind));
		made._ChangeStatNum(status);
		return made;
	}
}
