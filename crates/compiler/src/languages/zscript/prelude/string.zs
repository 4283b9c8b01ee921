// Strings. Positions and lengths count bytes. A method that is not `const` changes its variable.

// What `String.Split` does with empty pieces.
enum EmptyTokenType
{
	// Leaves them out.
	TOK_SKIPEMPTY,
	// Keeps them.
	TOK_KEEPEMPTY
}

const _BLANKS = " \t\n\r\v\f";

int _Length(String text) = "str.len";
uint8 _Byte(String text, int index) = "str.at";
String _Slice(String text, int start, int end) = "str8.slice";
int _Find(String text, String part, int from) = "str8.find";
int _FindLast(String text, String part, int last) = "str8.find_last";
int _Skip(String text, int from, String set) = "str8.skip";
int _SkipBack(String text, String set) = "str8.skip_back";
int _SkipAscii(String text, int from) = "str8.skip_ascii";
String _Replace(String text, String old, String replacement) = "str8.replace";
String _OfByte(int code) = "str8.of_unit";
String _OfCodePoint(int code) = "str8.of_code_point";
String _AsciiUpper(String text) = "str8.ascii_upper";
String _AsciiLower(String text) = "str8.ascii_lower";

// The number of bytes from `start` on that are all in `set`.
int _Span(String text, int start, String set) { return max(_Skip(text, start, set) - start, 0); }

bool _HasOnly(String text, String set) { return text != "" && _Span(text, 0, set) == _Length(text); }

// Of a byte from 128 to 159.
int _Windows1252(int code)
{
	static const int CODES[] = {
		0x20AC, 0x81, 0x201A, 0x192, 0x201E, 0x2026, 0x2020, 0x2021, 0x2C6, 0x2030, 0x160, 0x2039, 0x152, 0x8D, 0x17D, 0x8F,
		0x90, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014, 0x2DC, 0x2122, 0x161, 0x203A, 0x153, 0x9D, 0x17E, 0x178
	};
	return CODES[code - 128];
}

// Text in UTF-8. Positions and lengths count bytes, from 0. A method that is not `const` changes its variable.
struct _String
{
	// `String.Format(format, ...)` formats as `Console.Printf` does.
	static String Format() = "built-in";
	// `AppendFormat(format, ...)` adds formatted text at the end.
	void AppendFormat() = "built-in";
	// The number of bytes.
	uint Length() const = "built-in";
	bool IsEmpty() const { return _Length(self) == 0; }
	bool IsNotEmpty() const { return _Length(self) != 0; }

	// The first `len` bytes.
	String Left(int len) const { return _Slice(self, 0, len < 0 ? int.Max : len); }

	// Up to `len` bytes, from `pos` on.
	// A negative argument counts as a huge one.
	String Mid(int pos = 0, int len = int.Max) const
	{
		if (pos < 0) return "";
		return _Slice(self, pos, len < 0 || len > int.Max - pos ? int.Max : pos + len);
	}

	// The byte at a position, or 0 outside the text.
	int ByteAt(int pos) const { return uint(pos) < Length() ? _Byte(self, pos) : 0; }
	// Like `ByteAt`, but from -128 to 127.
	int CharCodeAt(int pos) const { return ByteAt(pos) << 24 >> 24; }
	// The byte at a position, as text.
	String CharAt(int pos) const { return Mid(pos, 1); }

	// The first position of `substr`, or -1.
	int IndexOf(String substr, int startIndex = 0) const
	{
		return startIndex > 0 && startIndex >= _Length(self) ? -1 : _Find(self, substr, startIndex);
	}

	// The last position where `substr` starts, or -1.
	int RightIndexOf(String substr, int endIndex = int.Max) const
	{
		return _FindLast(self, substr, endIndex < -_Length(substr) ? int.Max : endIndex);
	}

	// The position of the last byte of the last `substr`, or -1.
	int LastIndexOf(String substr, int endIndex = int.Max) const
	{
		int start = _FindLast(self, substr, (endIndex < 0 ? int.Max : endIndex) - _Length(substr));
		return start < 0 ? -1 : start + _Length(substr) - 1;
	}

	static int _Upper(int code) = "char.upper";
	static int _Lower(int code) = "char.lower";
	// A code point in upper case.
	static int CharUpper(int ch) { return ch < 0x10000 ? _Upper(ch) : ch; }
	// A code point in lower case.
	static int CharLower(int ch) { return ch < 0x10000 ? _Lower(ch) : ch; }
	// A copy in upper case.
	String MakeUpper() const { return _InCase(true); }
	// A copy in lower case.
	String MakeLower() const { return _InCase(false); }
	// Changes only the ASCII letters.
	void ToUpper() { self = _AsciiUpper(self); }
	// Changes only the ASCII letters.
	void ToLower() { self = _AsciiLower(self); }

	String _InCase(bool upper) const
	{
		// The ASCII letters need no decoding.
		String text = upper ? _AsciiUpper(self) : _AsciiLower(self), done;
		int copied = 0;
		for (int pos; (pos = _SkipAscii(text, copied)) < _Length(text);)
		{
			let [code, next] = text.GetNextCodePoint(pos);
			done = done .. _Slice(text, copied, pos) .. _OfCodePoint(upper ? CharUpper(code) : CharLower(code));
			copied = next;
		}
		return copied == 0 ? text : done .. text.Mid(copied);
	}

	// Negative, zero or positive, as this text sorts before, with or after the other.
	int Compare(String other) const = "str.compare";
	// Like `Compare`, but ignores letter case.
	int CompareNoCase(String other) const = "str8.compare_caseless";

	// Reads an integer; 0 if there is none. With base 0, `0x` starts hexadecimal and `0` octal.
	int ToInt(int base = 0) const = "parse.i32";
	// Reads a number; 0 if there is none.
	double ToDouble() const = "parse.f64";

	// Without the blanks around it, and without a sign.
	String _Magnitude() const
	{
		String text = self;
		text.StripLeftRight();
		return text.ByteAt(0) == "+" || text.ByteAt(0) == "-" ? text.Mid(1) : text;
	}

	// Whether the text is an integer.
	// A zero passes only by itself, with neither sign nor blank.
	bool IsInt() const
	{
		String text = _AsciiLower(_Magnitude());
		if (text.Left(2) == "0x") return _HasOnly(text.Mid(2), "0123456789abcdef");
		return text == "0" ? self == "0" : _HasOnly(text, text.ByteAt(0) == "0" ? "01234567" : "0123456789");
	}

	// Whether the text is a number.
	// Any part may be missing, except the digits after a point.
	bool IsDouble() const
	{
		String text = _AsciiLower(_Magnitude()), digits = "0123456789";
		int end = _Span(text, 0, digits);
		if (text.ByteAt(end) == "." && _Span(text, end + 1, digits) > 0) end += 1 + _Span(text, end + 1, digits);
		if (end > 0 && _HasOnly(text.CharAt(end), "de"))
		{
			end += 1 + min(_Span(text, end + 1, "+-"), 1);
			end += _Span(text, end, digits);
		}
		return end == _Length(text);
	}

	// The code point at a position, and the position after it.
	// A byte that starts no UTF-8 sequence stands for its character in Windows-1252.
	int, int GetNextCodePoint(int position) const
	{
		static const int LEAST[] = { 0, 0x80, 0x800, 0x10000 };
		if (uint(position) > Length()) return 0, position;
		int lead = ByteAt(position);
		if (lead < 0xC0 || lead > 0xF7) return lead >> 5 == 4 ? _Windows1252(lead) : lead, position + 1;
		int more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3, code = lead & 0x3F >> more;
		for (int i = 1; i <= more; i++)
		{
			int next = ByteAt(position + i);
			if (next >> 6 != 2) return lead, position + 1;
			code = code << 6 | next & 0x3F;
		}
		if (code < LEAST[more] || code > 0x10FFFF || code >> 11 == 0x1B) return lead, position + 1;
		return code, position + 1 + more;
	}

	// The number of characters.
	int CodePointCount() const
	{
		int count = _Length(self);
		for (int pos = _SkipAscii(self, 0); pos < _Length(self);)
		{
			let [code, next] = GetNextCodePoint(pos);
			count -= next - pos - 1;
			pos = _SkipAscii(self, next);
		}
		return count;
	}

	// Adds the pieces between delimiters to `tokens`.
	void Split(out Array<String> tokens, String delimiter, int keepEmpty = TOK_KEEPEMPTY) const
	{
		for (int start = 0; start <= _Length(self) && IsNotEmpty();)
		{
			int end = delimiter == "" ? -1 : _Find(self, delimiter, start);
			if (end < 0) end = _Length(self);
			if (end > start || keepEmpty == TOK_KEEPEMPTY) tokens.Push(_Slice(self, start, end));
			start = end + max(_Length(delimiter), 1);
		}
	}

	// A copy in which escapes such as `\n` are replaced by what they stand for.
	String Filter() const
	{
		String done, letters = "abcfnrtv", codes = "\a\b\c\f\n\r\t\v";
		int pos = 0;
		for (int slash; (slash = _Find(self, "\x5C", pos)) >= 0;)
		{
			done = done .. _Slice(self, pos, slash);
			pos = slash + 1;
			String next = CharAt(pos);
			int base = next ~== "x" ? 16 : 8;
			if (base == 16) pos++;
			int digits = base == 16 ? _Span(Mid(pos, 2), 0, "0123456789abcdefABCDEF") : _Span(Mid(pos, 3), 0, "01234567");
			if (base == 16 || digits > 0)
			{
				done = done .. _OfByte(Mid(pos, digits).ToInt(base));
				pos += digits;
				continue;
			}
			pos++;
			if (_HasOnly(next, letters)) next = codes.CharAt(letters.IndexOf(next));
			else if (next == "\n") continue;
			done = done .. next;
		}
		return done .. Mid(pos);
	}

	// Replaces every occurrence.
	void Replace(String pattern, String replacement) { self = _Replace(self, pattern, replacement); }
	// The same as `Replace`.
	void Substitute(String str, String replace) { self = _Replace(self, str, replace); }
	// Keeps the first `newLen` bytes.
	void Truncate(int newLen) { self = Left(newLen); }
	// Removes `remLen` bytes, from `index` on.
	void Remove(int index, int remLen) { self = Left(index) .. (index < 0 || remLen < 0 || remLen > int.Max - index ? "" : Mid(index + remLen)); }
	// Adds a code point at the end.
	void AppendCharacter(int c) { if (c != 0) self = self .. _OfCodePoint(c); }

	// Removes the last code point.
	void DeleteLastCharacter()
	{
		int last = _Length(self) - 1;
		while (last > 0 && ByteAt(last) >> 6 == 2) last--;
		self = _Slice(self, 0, last);
	}

	// Removes the bytes of `junk` from the start; by default, blanks.
	void StripLeft(String junk = "") { self = _Slice(self, _Skip(self, 0, junk == "" ? _BLANKS : junk), int.Max); }

	// Likewise from the end.
	// It leaves the first byte, whatever that is.
	void StripRight(String junk = "") { self = _Slice(self, 0, max(_SkipBack(self, junk == "" ? _BLANKS : junk), 1)); }

	// Likewise from both ends.
	void StripLeftRight(String junk = "")
	{
		if (junk == "") junk = _BLANKS;
		self = _Slice(self, _Skip(self, 0, junk), _SkipBack(self, junk));
	}
}
