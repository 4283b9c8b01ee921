version "4.15.1"

// States and labels, over the compiler's tables. States are numbered from 1.

Array<int> _StateOwners();
Array<int> _StateSuccessors();
Array<int> _StateSprites();
Array<int> _StateLetters();
Array<int> _StateTics();
Array<int> _StateTicRanges();
Array<int> _StateOptions();
Array<int> _StateXOffsets();
Array<int> _StateYOffsets();
Array<int> _StateUses();
// 0 for none.
Array<int> _StateActions();
State _RunAction(int owner, int code, Actor subject, Actor invoker, FStateParamInfo info);

// Pairs of a name and a state, and where each class's pairs start.
Array<int> _Labels();
Array<int> _LabelStarts();
int _SpriteNamed(String letters);

enum _StateOption { _BRIGHT = 1, _NO_DELAY = 2, _CAN_RAISE = 4, _FAST = 8, _SLOW = 16 }
enum _StateType { _OF_ACTOR, _OF_OVERLAY, _OF_ITEM }
enum _SpecialSprite { _FIXED_SPRITE = 1, _SAME_SPRITE }

// The engine's bound on states that take no time.
const _MAX_STATES_AT_ONCE = 300000;

Array<State> _states;

State _StateNumbered(int number)
{
	if (number >= _states.Size()) _states.Resize(number + 1);
	if (number == 0 || _states[number]) return _states[number];
	// Its successors are made with it, up to one that exists.
	State last;
	for (int next = number; next != 0; next = _StateSuccessors()[next])
	{
		if (next >= _states.Size()) _states.Resize(next + 1);
		bool isKnown = _states[next];
		if (!isKnown) _states[next] = State._Unpack(next);
		if (last) last.NextState = _states[next];
		if (isKnown) break;
		last = _states[next];
	}
	return _states[number];
}

// 0 if that is outside the states of the same class.
int _NumberAfter(int number, int distance)
{
	let owners = _StateOwners();
	return uint(number + distance) < uint(owners.Size()) && owners[number + distance] == owners[number] ? number + distance : 0;
}

State _StateAfter(State start, int distance) { return start ? _StateNumbered(_NumberAfter(start._number, distance)) : null; }
StateLabel _LabelAfter(int number, int distance) { return _AsLabel(distance > 0 ? -_NumberAfter(number, distance) : 0); }
StateLabel _AsLabel(int number) { return number; }

// Whether the last action of an item's states has done anything.
bool _wasSuccess;
void _NoteSuccess(bool isSuccess) { _wasSuccess = isSuccess; }

extend struct State
{
	int _number;

	static State _Unpack(int number)
	{
		let made = new("State");
		made._number = number;
		made.Tics = _StateTics()[number];
		if (_IfDeclared)
		{
			made.sprite = _StateSprites()[number];
			made.Frame = max(0, _StateLetters()[number]);
			made.TicRange = _StateTicRanges()[number];
			made.UseFlags = _StateUses()[number];
			made.Misc1 = _StateXOffsets()[number];
			made.Misc2 = _StateYOffsets()[number];
			made.bSameFrame = _StateLetters()[number] < 0;
			made.bFullbright = made._Has(_BRIGHT);
			made.bNoDelay = made._Has(_NO_DELAY);
			made.bCanRaise = made._Has(_CAN_RAISE);
			made.bFast = made._Has(_FAST);
			made.bSlow = made._Has(_SLOW);
		}
		return made;
	}

	bool _Has(int option) { return _StateOptions()[_number] & option; }

	int _Duration()
	{
		int range = _StateTicRanges()[_number];
		return range == 0 ? Tics : Tics + Random[StateTics](0, range);
	}

	// What is shown in this state, given what was shown before.
	int, int _Picture(int oldSprite, int oldLetter)
	{
		int own = _StateSprites()[_number], letter = _StateLetters()[_number];
		if (own == _FIXED_SPRITE) return oldSprite, oldLetter;
		return own == _SAME_SPRITE ? oldSprite : own, letter < 0 ? oldLetter : letter;
	}

	// Runs its action, and gives the state that this jumps to, if any.
	State _Act(Actor subject, Actor invoker, int type, int layer = 1)
	{
		int code = _StateActions()[_number];
		if (code == 0) return null;
		FStateParamInfo info;
		info.mCallingState = self;
		info.mStateType = type;
		info.mPSPIndex = layer;
		return _RunAction(_StateOwners()[_number], code, subject, invoker, info);
	}

	int _DistanceTo(State other)
	{
		return other && _StateOwners()[other._number] == _StateOwners()[_number] ? other._number - _number : int.Min;
	}

	bool _InStateSequence(State first) { return Actor._InStateSequence(self, first); }
	static bool _ValidateSpriteFrame() { return true; }
	static TextureID _GetSpriteTexture() { return -1; }
}

extend class Actor
{
	bool _awaitsFirstAction;

	// -1 if the class has no such label, and 0 if it has removed it.
	int _Labelled(int label)
	{
		let labels = _Labels();
		int number = _AsInt(GetClass());
		for (int at = _LabelStarts()[number]; at < _LabelStarts()[number + 1]; at += 2)
		{
			if (labels[at] == label) return labels[at + 1];
		}
		return -1;
	}

	State _FindState(StateLabel label, bool isExact = false)
	{
		if (int(label) <= 0) return _StateNumbered(-int(label));
		int number = _Labelled(int(label));
		return number >= 0 ? _StateNumbered(number) : _FindStateByString(_NameText(int(label)).Mid(1), isExact);
	}

	// Unless the search is exact, a label stands in for those below it that the class lacks.
	State _FindStateByString(String text, bool isExact = false)
	{
		int alias = _PositionOf(text, "xdeath burn ice disintegrate");
		if (alias >= 0) text = "death." .. (alias == 0 ? "extreme" : alias == 1 ? "fire" : text);
		int number = _Labelled(_NameOf(":" .. text)), period = text.RightIndexOf(".");
		if (number >= 0) return _StateNumbered(number);
		return isExact || period < 0 ? null : _FindStateByString(text.Left(period));
	}

	action State _ResolveState(StateLabel label) { return invoker._FindState(label); }

	action State _A_Jump(int chance, StateLabel label)
	{
		return chance >= 256 || Random[CustomJump]() < chance ? invoker._FindState(label) : null;
	}

	void _Enter(State entered)
	{
		CurState = entered;
		tics = entered._Duration();
		if (_IfDeclared) [sprite, frame] = entered._Picture(sprite, frame);
	}

	// False if the actor is gone.
	bool _SetState(State next, bool skipsActions = false)
	{
		for (int count = 0; next; count++)
		{
			if (count == _MAX_STATES_AT_ONCE) ThrowAbortException("the states of `%s` loop without taking any time", GetClassName());
			_Enter(next);
			State jump = skipsActions ? null : next._Act(self, self, _OF_ACTOR);
			if (bDestroyed) return false;
			if (!jump && tics != 0) return true;
			next = jump ? jump : next.NextState;
		}
		CurState = null;
		Destroy();
		return false;
	}

	bool _CheckNoDelay()
	{
		if (!_awaitsFirstAction || bDormant) return true;
		_awaitsFirstAction = false;
		State jump = CurState._Has(_NO_DELAY) ? CurState._Act(self, self, _OF_ACTOR) : null;
		return !bDestroyed && (!jump || _SetState(jump));
	}

	override void _Tick()
	{
		if (bDestroyed || _IsFrozen()) return;
		if (_CheckNoDelay() && tics != -1 && --tics <= 0) _SetState(CurState.NextState);
	}

	void _SetIdle(bool skipsActions = false)
	{
		let idle = _FindState("Idle");
		_SetState(idle ? idle : _FindState("Spawn"), skipsActions);
	}

	static bool _InStateSequence(State wanted, State first)
	{
		for (State at = first; at; at = at.NextState)
		{
			if (at == wanted) return true;
			if (at.NextState && at.NextState._number != at._number + 1) break;
		}
		return false;
	}

	static int _GetSpriteIndex(Name letters) { return _SpriteNamed(_AsciiUpper(letters)); }
}
