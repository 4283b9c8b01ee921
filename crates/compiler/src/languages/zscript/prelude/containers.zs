// Arrays and maps.

struct _FixedArray<T>
{
	int Size() const = "built-in";
}

// An element as it is stored, where reading it would give null for a destroyed object.
Object _EvenIfDestroyed() = "built-in";

struct _Array<T>
{
	int Size() const = "array.len";
	void Resize(int amount) = "array.resize";
	void _Copy(int to, Array<T> source, int from, int count) = "array.copy";

	int Push(T item)
	{
		int index = Size();
		Resize(index + 1);
		self[index] = item;
		return index;
	}

	uint PushV() = "built-in";

	bool Pop()
	{
		if (Size() == 0) return false;
		Resize(Size() - 1);
		return true;
	}

	int Find(T item) const
	{
		int index = 0;
		while (index < Size() && !(_EvenIfDestroyed(self[index]) == item)) index++;
		return index;
	}

	void Insert(int index, T item)
	{
		int size = Size();
		Resize((index < size ? size : index) + 1);
		if (index < size) _Copy(index + 1, self, index, size - index);
		self[index] = item;
	}

	void Delete(int index, int deleteCount = 1)
	{
		if (uint(index) >= uint(Size())) return;
		// A negative count deletes all the rest if it reaches back past the start, and otherwise nothing.
		int count = uint(index + deleteCount) > uint(Size()) ? Size() - index : deleteCount < 0 ? 0 : deleteCount;
		_Copy(index, self, index + count, Size() - index - count);
		Resize(Size() - count);
	}

	int Reserve(int amount)
	{
		int size = Size();
		Resize(size + amount);
		return size;
	}

	void Clear() { Resize(0); }

	void Copy(Array<T> other)
	{
		Resize(other.Size());
		_Copy(0, other, 0, other.Size());
	}

	void Move(Array<T> other)
	{
		Copy(other);
		other.Clear();
	}

	void Append(Array<T> other)
	{
		int count = other.Size();
		_Copy(Reserve(count), other, 0, count);
	}

	// The VM manages the capacity.
	void Grow(int amount) {}
	void ShrinkToFit() {}
	int Max() const { return Size(); }
}

int _Hash(String key) = "str8.hash";
int _Hash(int key) { int mixed = key * 0x9E3779B1; return mixed ^ mixed >>> 15; }
int _Hash(uint key) { return _Hash(int(key)); }
int _Hash(Name key) { return _Hash(int(key)); }
int _Hash(Color key) { return _Hash(int(key)); }

// Open addressing with linear probing. The number of slots is 0 or a power of two.
struct Map<K, V>
{
	Array<K> _keys;
	Array<V> _values;
	Array<bool> _isUsed;
	int _count;
	// Lets an iterator notice that the entries have changed.
	int _changes;

	// The slot that holds the key, or else the free one where it belongs.
	int _Slot(K key) const
	{
		int mask = _keys.Size() - 1;
		int slot = _Hash(key) & mask;
		while (_isUsed[slot] && _keys[slot] != key) slot = slot + 1 & mask;
		return slot;
	}

	int _Find(K key) const
	{
		if (_count == 0) return -1;
		int slot = _Slot(key);
		return _isUsed[slot] ? slot : -1;
	}

	void _Grow()
	{
		Map<K, V> old;
		old.Move(self);
		int slots = max(8, 2 * old._keys.Size());
		_keys.Resize(slots);
		_values.Resize(slots);
		_isUsed.Resize(slots);
		for (int slot = 0; slot < old._keys.Size(); slot++)
		{
			if (old._isUsed[slot]) Insert(old._keys[slot], old._values[slot]);
		}
	}

	void Insert(K key, V value)
	{
		if (2 * _count >= _keys.Size()) _Grow();
		int slot = _Slot(key);
		if (!_isUsed[slot]) _count++;
		_isUsed[slot] = true;
		_keys[slot] = key;
		_values[slot] = value;
		_changes++;
	}

	void InsertNew(K key)
	{
		V zero;
		Insert(key, zero);
	}

	void Remove(K key)
	{
		int hole = _Find(key), mask = _keys.Size() - 1;
		_changes++;
		if (hole < 0) return;
		// Move back each later entry of the run that the hole would cut off from its first choice.
		for (int slot = hole + 1 & mask; _isUsed[slot]; slot = slot + 1 & mask)
		{
			if ((slot - _Hash(_keys[slot]) & mask) < (slot - hole & mask)) continue;
			_keys[hole] = _keys[slot];
			_values[hole] = _values[slot];
			hole = slot;
		}
		K noKey;
		V noValue;
		_isUsed[hole] = false;
		_keys[hole] = noKey;
		_values[hole] = noValue;
		_count--;
	}

	V, bool CheckValue(K key) const
	{
		V zero;
		int slot = _Find(key);
		if (slot < 0) return zero, false;
		return _values[slot], true;
	}

	V Get(K key)
	{
		let [value, isPresent] = CheckValue(key);
		if (!isPresent) Insert(key, value);
		return value;
	}

	V GetIfExists(K key) const { return CheckValue(key); }
	bool CheckKey(K key) const { return _Find(key) >= 0; }
	uint CountUsed() const { return _count; }

	void Clear()
	{
		Map<K, V> empty;
		Copy(empty);
	}

	void Copy(Map<K, V> other)
	{
		_keys = other._keys;
		_values = other._values;
		_isUsed = other._isUsed;
		_count = other._count;
		_changes++;
	}

	void Move(Map<K, V> other)
	{
		Copy(other);
		other.Clear();
	}

	void Swap(Map<K, V> other)
	{
		Map<K, V> held;
		held.Copy(self);
		Copy(other);
		other.Copy(held);
	}
}

struct MapIterator<K, V>
{
	// Holds the map that is being walked. A field of its own type would be a map of its own.
	Array<Map<K, V>> _map;
	int _slot;
	int _changes;

	bool Init(Map<K, V> other)
	{
		Array<Map<K, V>> holder = { other };
		_map = holder;
		return ReInit();
	}

	bool ReInit()
	{
		if (_map.Size() == 0) return false;
		_slot = -1;
		_changes = _map[0]._changes;
		return true;
	}

	bool _IsCurrent() const { return _map.Size() > 0 && _changes == _map[0]._changes; }
	bool Valid() const { return _IsCurrent() && uint(_slot) < uint(_map[0]._keys.Size()); }

	bool Next()
	{
		if (!_IsCurrent()) ThrowAbortException("the iterator has no map, or its map has changed");
		let isUsed = _map[0]._isUsed;
		while (_slot < isUsed.Size())
		{
			if (++_slot < isUsed.Size() && isUsed[_slot]) return true;
		}
		return false;
	}

	int _Entry() const
	{
		if (!Valid()) ThrowAbortException("the iterator is not on an entry");
		return _slot;
	}

	K GetKey() const { int slot = _Entry(); return _map[0]._keys[slot]; }
	V GetValue() const { int slot = _Entry(); return _map[0]._values[slot]; }
	void SetValue(V value) { int slot = _Entry(); _map[0]._values[slot] = value; }
}
