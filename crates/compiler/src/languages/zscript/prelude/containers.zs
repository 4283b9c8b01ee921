// Arrays and maps.

// An array of one size, such as `int a[3]`.
struct _FixedArray<T>
{
	int Size() const = "built-in";
}

// An element as it is stored, where reading it would give null for a destroyed object.
Object _EvenIfDestroyed() = "built-in";

// An array that grows. Indices start at 0.
struct _Array<T>
{
	// The number of elements.
	int Size() const = "array.len";
	// Sets the size. New elements are zero.
	void Resize(int amount) = "array.resize";
	void _Copy(int to, Array<T> source, int from, int count) = "array.copy";

	// Adds an element at the end, and gives its index.
	int Push(T item)
	{
		int index = Size();
		Resize(index + 1);
		self[index] = item;
		return index;
	}

	// `PushV(a, b, ...)` adds several elements.
	uint PushV() = "built-in";

	// Removes the last element. Gives whether there was one.
	bool Pop()
	{
		if (Size() == 0) return false;
		Resize(Size() - 1);
		return true;
	}

	// The first index of an element, or `Size()` if it is absent.
	int Find(T item) const
	{
		int index = 0;
		while (index < Size() && !(_EvenIfDestroyed(self[index]) == item)) index++;
		return index;
	}

	// Puts an element before `index`.
	void Insert(int index, T item)
	{
		int size = Size();
		Resize((index < size ? size : index) + 1);
		if (index < size) _Copy(index + 1, self, index, size - index);
		self[index] = item;
	}

	// Removes elements; the later ones move down.
	void Delete(int index, int deleteCount = 1)
	{
		if (uint(index) >= uint(Size())) return;
		// A negative count deletes all the rest if it reaches back past the start, and otherwise nothing.
		int count = uint(index + deleteCount) > uint(Size()) ? Size() - index : deleteCount < 0 ? 0 : deleteCount;
		_Copy(index, self, index + count, Size() - index - count);
		Resize(Size() - count);
	}

	// Adds `amount` elements at the end, and gives the index of the first.
	int Reserve(int amount)
	{
		int size = Size();
		Resize(size + amount);
		return size;
	}

	void Clear() { Resize(0); }

	// Replaces the elements with those of `other`.
	void Copy(Array<T> other)
	{
		Resize(other.Size());
		_Copy(0, other, 0, other.Size());
	}

	// Like `Copy`, and empties `other`.
	void Move(Array<T> other)
	{
		Copy(other);
		other.Clear();
	}

	// Adds the elements of `other` at the end.
	void Append(Array<T> other)
	{
		int count = other.Size();
		_Copy(Reserve(count), other, 0, count);
	}

	// Does nothing, since the VM manages the capacity.
	void Grow(int amount) {}
	// Does nothing either.
	void ShrinkToFit() {}
	// The same as `Size`.
	int Max() const { return Size(); }
}

// The library writes an array of these as `Array<K, V>`. Assigning one shares it.
struct _MapSlot<K, V>
{
	// 0 if the slot is free.
	int hash;
	K key;
	V value;
}

// Open addressing with linear probing. The number of slots is 0 or a power of two.

// Values by key, in no particular order.
struct Map<K, V>
{
	Array<K, V> _slots;
	int _count;
	// No slot before this one is in use.
	int _first;
	// Lets an iterator notice that the entries have changed.
	int _changes;

	static int _Find(Array<K, V> slots, K key) = "hash.find";
	static int _Claim(Array<K, V> slots, K key) = "hash.add";

	void _Rehash(int size)
	{
		let old = _slots;
		Array<K, V> slots;
		slots.Resize(size);
		for (int from = 0; from < old.Size(); from++)
		{
			if (old[from].hash == 0) continue;
			int to = old[from].hash & size - 1;
			while (slots[to].hash != 0) to = to + 1 & size - 1;
			slots[to] = old[from];
		}
		_slots = slots;
		_first = 0;
	}

	int _Add(K key)
	{
		if (_slots.Size() == 0) _slots.Resize(8);
		else if (2 * _count >= _slots.Size()) _Rehash(2 * _slots.Size());
		int slot = _Claim(_slots, key);
		if (slot < _first) _first = slot;
		_count++;
		return slot;
	}

	// Adds an entry, or replaces its value.
	void Insert(K key, V value)
	{
		int slot = _Find(_slots, key);
		if (slot < 0) slot = _Add(key);
		_slots[slot].value = value;
		_changes++;
	}

	// Like `Insert`, with a value of zero.
	void InsertNew(K key)
	{
		V zero;
		Insert(key, zero);
	}

	void Remove(K key)
	{
		let slots = _slots;
		int hole = _Find(slots, key), mask = slots.Size() - 1;
		_changes++;
		if (hole < 0) return;
		// Move back each later entry of the run that the hole would cut off from its first choice.
		for (int slot = hole + 1 & mask; slots[slot].hash != 0; slot = slot + 1 & mask)
		{
			if ((slot - slots[slot].hash & mask) < (slot - hole & mask)) continue;
			slots[hole] = slots[slot];
			hole = slot;
		}
		K noKey;
		V noValue;
		slots[hole].hash = 0;
		slots[hole].key = noKey;
		slots[hole].value = noValue;
		// A walk looks at every slot, so there must not be many more of them than entries.
		if (--_count < slots.Size() / 64) _Rehash(slots.Size() / 2);
	}

	// These three serve the embedder.
	Array<K> _Keys()
	{
		Array<K> keys;
		for (int slot = 0; slot < _slots.Size(); slot++)
		{
			if (_slots[slot].hash != 0) keys.Push(_slots[slot].key);
		}
		return keys;
	}

	V _Find_Value(K key) { return GetIfExists(key); }
	void _Put_Value(K key, V value) { Insert(key, value); }

	// The value, or zero if the key is absent.
	V GetIfExists(K key) const
	{
		V zero;
		int slot = _Find(_slots, key);
		return slot < 0 ? zero : _slots[slot].value;
	}

	// The value, and whether the key is present.
	V, bool CheckValue(K key) const
	{
		V zero;
		int slot = _Find(_slots, key);
		if (slot < 0) return zero, false;
		return _slots[slot].value, true;
	}

	// The value. If the key is absent, it is added with a value of zero.
	V Get(K key)
	{
		int slot = _Find(_slots, key);
		if (slot < 0)
		{
			slot = _Add(key);
			_changes++;
		}
		return _slots[slot].value;
	}

	// Whether the key is present.
	bool CheckKey(K key) const { return _Find(_slots, key) >= 0; }
	// The number of entries.
	uint CountUsed() const { return _count; }

	void _Hold(Array<K, V> slots, int count)
	{
		_slots = slots;
		_count = count;
		_first = 0;
		_changes++;
	}

	void Clear()
	{
		Array<K, V> none;
		_Hold(none, 0);
	}

	// Replaces the entries with those of `other`.
	void Copy(Map<K, V> other)
	{
		Array<K, V> slots;
		slots.Copy(other._slots);
		_Hold(slots, other._count);
	}

	// Like `Copy`, and empties `other`.
	void Move(Map<K, V> other)
	{
		_Hold(other._slots, other._count);
		other.Clear();
	}

	void Swap(Map<K, V> other)
	{
		let slots = _slots;
		int count = _count;
		_Hold(other._slots, other._count);
		other._Hold(slots, count);
	}

	// The first slot after this one that is in use, or else the number of slots.
	int _After(int slot)
	{
		let slots = _slots;
		int next = max(slot + 1, _first);
		while (next < slots.Size() && slots[next].hash == 0) next++;
		if (slot < 0) _first = next;
		return min(next, slots.Size());
	}
}

// Visits the entries of a map: call `Init`, then `Next` before each entry.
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

	// Starts again on the same map.
	bool ReInit()
	{
		if (_map.Size() == 0) return false;
		_slot = -1;
		_changes = _map[0]._changes;
		return true;
	}

	bool _IsCurrent() const { return _map.Size() > 0 && _changes == _map[0]._changes; }
	// Whether it is at an entry, and the map has not changed since `Init`.
	bool Valid() const { return _IsCurrent() && uint(_slot) < uint(_map[0]._slots.Size()); }

	// Moves to the next entry. Gives whether there is one.
	bool Next()
	{
		if (!_IsCurrent()) ThrowAbortException("the iterator has no map, or its map has changed");
		let walked = _map[0];
		_slot = walked._After(_slot);
		return _slot < walked._slots.Size();
	}

	int _Entry() const
	{
		if (!Valid()) ThrowAbortException("the iterator is not on an entry");
		return _slot;
	}

	K GetKey() const { int slot = _Entry(); return _map[0]._slots[slot].key; }
	V GetValue() const { int slot = _Entry(); return _map[0]._slots[slot].value; }
	void SetValue(V value) { int slot = _Entry(); _map[0]._slots[slot].value = value; }
}
