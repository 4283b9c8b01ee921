' Reads JSON as leniently as mx2cc's library: with `//` comments, single quotes and bare keys. Where a value
' is missing it is Null, and what follows the first value is ignored.
Namespace std.json
Using std..

Function _ParseJson:JsonValue( text:String,throws:Bool )
	Try
		Return New _JsonReader( text ).Value()
	Catch fault:JsonError
		If throws Throw fault
	End
	Return Null
End

Class _JsonReader
	Field text:String,at:Int
	' Empty at the end.
	Field token:String

	Method New( text:String )
		Self.text=text
		Advance()
	End

	Property Code:Int()
		Return at<text.Length ? text[at] Else -1
	End

	Method Skip:Bool( among:String )
		If at=text.Length Or Not among.Contains( text.Mid( at,1 ) ) Return False
		at+=1
		Return True
	End

	Method SkipDigits:Bool()
		Local start:=at
		While IsDigit( Code )
			at+=1
		End
		Return at>start
	End

	Method SkipBlanks()
		While at<text.Length And (IsSpace( Code ) Or (Code=47 And text.Mid( at,2 )="//"))
			Local upTo:=Code=47 ? text.Find( "~n",at ) Else at
			at=upTo<0 ? text.Length Else upTo+1
		End
	End

	Method SkipNumber()
		Skip( "-" )
		If Not (Skip( "0" ) Or SkipDigits()) Throw New JsonError
		If Skip( "." ) SkipDigits()
		If Not Skip( "eE" ) Return
		Skip( "+-" )
		If Not SkipDigits() Throw New JsonError
	End

	' Gives the token that it has left behind.
	Method Advance:String()
		SkipBlanks()
		Local start:=at,first:=Code,last:=token
		If Skip( "~q'" )
			While Code<>first
				at+=Code=92 ? 2 Else 1
				If at>=text.Length Throw New JsonError
			End
			at+=1
		Else If IsDigit( first ) Or first=45
			SkipNumber()
		Else If first>=0
			at+=1
			While IsIdent( first ) And IsIdent( Code )
				at+=1
			End
		End
		token=text.Slice( start,at )
		Return last
	End

	Method Take:Bool( wanted:String )
		If token<>wanted Return False
		Advance()
		Return True
	End

	Method Need( wanted:String )
		If Not Take( wanted ) Throw New JsonError
	End

	Method Value:JsonValue()
		If Not token Return Null
		If token[0]=34 Or token[0]=39 Return New JsonString( Unescaped( Advance() ) )
		If IsDigit( token[0] ) Or token[0]=45 Return New JsonNumber( Double( Advance() ) )
		If Take( "{" ) Return Members()
		If Take( "[" ) Return Items()
		If Take( "true" ) Return JsonBool.TrueValue
		If Take( "false" ) Return JsonBool.FalseValue
		Return Take( "null" ) ? JsonValue.NullValue Else Null
	End

	Method Items:JsonArray()
		Local items:=New JsonArray
		If Take( "]" ) Return items
		Repeat
			items.Add( Value() )
		Until Not Take( "," )
		Need( "]" )
		Return items
	End

	Method Members:JsonObject()
		Local members:=New JsonObject
		If Take( "}" ) Return members
		Repeat
			Local first:=token ? token[0] Else 0,isQuoted:=first=34 Or first=39
			If Not (isQuoted Or IsAlpha( first ) Or first=95) Throw New JsonError
			Local key:=isQuoted ? Unescaped( Advance() ) Else Advance()
			Need( ":" )
			members[key]=Value()
		Until Not Take( "," )
		Need( "}" )
		Return members
	End

	Function Unescaped:String( quoted:String )
		Local plain:="",from:=1
		Repeat
			Local slash:=quoted.Find( "\",from )
			If slash<0 Exit
			Local letter:=quoted.Mid( slash+1,1 ),known:="~q\/bfnrt".Find( letter )
			plain+=quoted.Slice( from,slash )
			from=slash+2
			If letter="u"
				For Local i:=from Until from+4
					If i>=quoted.Length Or Not IsHexDigit( quoted[i] ) Throw New JsonError
				Next
				plain+=String.FromChar( ParseHex( quoted.Mid( from,4 ) ) )
				from+=4
			Else
				plain+=known<0 ? "\"+letter Else String.FromChar( New Int[]( 34,92,47,8,12,10,13,9 )[known] )
			End
		Forever
		Return plain+quoted.Slice( from,-1 )
	End
End
