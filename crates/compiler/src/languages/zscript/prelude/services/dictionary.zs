version "4.15.1"

// `Dictionary`. Its order shows in `ToString`, so it is kept as the engine keeps it: a scatter table
// whose colliding keys are chained through the free slots, as in Lua.

class _Entry
{
	String key, value;
	// The slot of the next in its chain, or -1.
	int next;
}

// Strings by key, in the game's order.
class _Dictionary
{
	Array<_Entry> _slots;
	// No slot from here on is taken for a colliding key.
	int _free;

	static _Dictionary Create() { return new(); }

	// The value, or an empty string.
	String At(String key) const
	{
		int slot = _Find(key);
		return slot < 0 ? "" : _slots[slot].value;
	}

	void Insert(String key, String value)
	{
		int slot = _Find(key);
		let entry = slot < 0 ? new("_Entry") : _slots[slot];
		entry.key = key;
		entry.value = value;
		if (slot < 0) _Add(entry);
	}

	void Remove(String key)
	{
		int slot = _Find(key);
		if (slot < 0) return;
		int next = _slots[slot].next;
		if (slot != _Home(key)) _Before(slot).next = next;
		else if (next >= 0)
		{
			_slots[slot] = _slots[next];
			slot = next;
		}
		_slots[slot] = null;
	}

	// The entries as a JSON object.
	String ToString() const
	{
		String members;
		foreach (entry : _slots)
		{
			if (entry) members.AppendFormat(",%s:%s", _Quoted(entry.key), _Quoted(entry.value));
		}
		return "{" .. members.Mid(1) .. "}";
	}

	// Reads what `ToString` has written.
	static _Dictionary FromString(String s)
	{
		if (s == "null") return null;
		let made = Create();
		if (s == "") return made;
		let json = new("_JsonReader");
		json.text = s;
		json.Expect("{");
		for (bool isFirst = true; !json.Skip("}"); isFirst = false)
		{
			if (!isFirst) json.Expect(",");
			String key = json.ReadString();
			json.Expect(":");
			made.Insert(key, json.ReadString());
		}
		json.Expect("");
		return made;
	}

	int _Home(String key) const { return _SuperFastHash(key) & _slots.Size() - 1; }

	int _Find(String key) const
	{
		int slot = _slots.Size() > 0 && _slots[_Home(key)] ? _Home(key) : -1;
		while (slot >= 0 && _slots[slot].key != key) slot = _slots[slot].next;
		return slot;
	}

	_Entry _Before(int slot)
	{
		let entry = _slots[_Home(_slots[slot].key)];
		while (entry.next != slot) entry = _slots[entry.next];
		return entry;
	}

	void _Add(_Entry entry)
	{
		if (_slots.Size() == 0) _Grow();
		int home = _Home(entry.key);
		let holder = _slots[home];
		entry.next = -1;
		if (holder)
		{
			do _free--; while (_free >= 0 && _slots[_free]);
			if (_free < 0)
			{
				_Grow();
				_Add(entry);
				return;
			}
			if (_Home(holder.key) == home)
			{
				entry.next = holder.next;
				holder.next = _free;
				_slots[_free] = entry;
				return;
			}
			// The holder is only a guest there.
			_Before(home).next = _free;
			_slots[_free] = holder;
		}
		_slots[home] = entry;
	}

	void _Grow()
	{
		Array<_Entry> old;
		old.Move(_slots);
		_free = max(1, 2 * old.Size());
		_slots.Resize(_free);
		foreach (entry : old) if (entry) _Add(entry);
	}
}

// Visits the entries of a dictionary: call `Next` before each.
class _DictionaryIterator
{
	_Dictionary _source;
	_Entry _current;
	int _slot;

	static _DictionaryIterator Create(_Dictionary dict)
	{
		let made = new();
		made._source = dict;
		return made;
	}

	bool Next()
	{
		let slots = _source._slots;
		while (_slot < slots.Size() && !slots[_slot]) _slot++;
		if (_slot >= slots.Size()) return false;
		_current = slots[_slot++];
		return true;
	}

	String Key() const { return _current ? _current.key : ""; }
	String Value() const { return _current ? _current.value : ""; }
}

int _PairAt(String text, int at) { return text.ByteAt(at) | text.ByteAt(at + 1) << 8; }

// Paul Hsieh's hash, starting from 0.
uint _SuperFastHash(String text)
{
	uint hash = 0;
	int at = 0, length = _Length(text);
	for (; at + 4 <= length; at += 4)
	{
		hash += _PairAt(text, at);
		hash ^= hash << 16 ^ _PairAt(text, at + 2) << 11;
		hash += hash >> 11;
	}
	switch (length - at)
	{
	case 3:
		hash += _PairAt(text, at);
		hash ^= hash << 16 ^ text.CharCodeAt(at + 2) << 18;
		hash += hash >> 11;
		break;
	case 2:
		hash += _PairAt(text, at);
		hash ^= hash << 11;
		hash += hash >> 17;
		break;
	case 1:
		hash += text.CharCodeAt(at);
		hash ^= hash << 10;
		hash += hash >> 1;
	}
	hash ^= hash << 3;
	hash += hash >> 5;
	hash ^= hash << 4;
	hash += hash >> 17;
	hash ^= hash << 25;
	return hash + (hash >> 6);
}

const _ESCAPED = "\"\x5C\b\f\n\r\t/";
const _ESCAPES = "\"\x5Cbfnrt/";

// As a string of JSON.
String _Quoted(String text)
{
	String done = "\"";
	for (int at = 0; at < _Length(text); at++)
	{
		String byte = text.CharAt(at);
		int escape = byte == "/" ? -1 : _Find(_ESCAPED, byte, 0);
		if (escape >= 0) byte = "\x5C" .. _Slice(_ESCAPES, escape, escape + 1);
		else if (text.ByteAt(at) < 32) byte = String.Format("\x5Cu%04X", text.ByteAt(at));
		done = done .. byte;
	}
	return done .. "\"";
}

class _JsonReader
{
	String text;
	int at;

	void Fail() { ThrowAbortException("a dictionary is a JSON object of strings; this is none, at byte %d", at); }

	// The empty mark is the end of the text.
	bool Skip(String mark)
	{
		at += _Span(text, at, " \t\r\n");
		if (text.CharAt(at) != mark) return false;
		at++;
		return true;
	}

	void Expect(String mark) { if (!Skip(mark)) Fail(); }

	String ReadString()
	{
		Expect("\"");
		String done;
		while (text.ByteAt(at) != "\"")
		{
			if (text.ByteAt(at) < 32) Fail();
			String byte = text.CharAt(at++);
			done = done .. (byte == "\x5C" ? ReadEscape() : byte);
		}
		at++;
		return done;
	}

	String ReadEscape()
	{
		String letter = text.CharAt(at++);
		if (_HasOnly(letter, _ESCAPES)) return _OfByte(_Byte(_ESCAPED, _Find(_ESCAPES, letter, 0)));
		if (letter != "u") Fail();
		int code = ReadUnit();
		if (code >> 10 == 0x36)
		{
			if (text.Mid(at, 2) != "\x5Cu") Fail();
			at += 2;
			code = 0x10000 + ((code & 0x3FF) << 10 | ReadUnit() & 0x3FF);
		}
		return _OfCodePoint(code);
	}

	int ReadUnit()
	{
		String digits = text.Mid(at, 4);
		if (_Span(digits, 0, "0123456789abcdefABCDEF") != 4) Fail();
		at += 4;
		return digits.ToInt(16);
	}
}
