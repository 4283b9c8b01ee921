version "4.15.1"

// An engine declares these two classes itself. They pass everything on to the library's own.

extend class Dictionary
{
	_Dictionary _own;

	static Dictionary _Around(_Dictionary own)
	{
		if (!own) return null;
		let made = new("Dictionary");
		made._own = own;
		return made;
	}

	static Dictionary _Create() { return _Around(_Dictionary.Create()); }
	static Dictionary _FromString(String s) { return _Around(_Dictionary.FromString(s)); }
	void _Insert(String key, String value) { _own.Insert(key, value); }
	void _Remove(String key) { _own.Remove(key); }
	String _At(String key) { return _own.At(key); }
	String _ToString() { return _own.ToString(); }
}

extend class DictionaryIterator
{
	_DictionaryIterator _own;

	static DictionaryIterator _Create(Dictionary dict)
	{
		let made = new("DictionaryIterator");
		made._own = _DictionaryIterator.Create(dict._own);
		return made;
	}

	bool _Next() { return _own.Next(); }
	String _Key() { return _own.Key(); }
	String _Value() { return _own.Value(); }
}
