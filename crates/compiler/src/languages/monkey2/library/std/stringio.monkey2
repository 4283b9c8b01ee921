Namespace std.stringio

Function IsDigit:Bool( code:Int )
	Return code>=48 And code<=57
End

Function IsAlpha:Bool( code:Int )
	Return (code|32)>=97 And (code|32)<=122
End

Function IsHexDigit:Bool( code:Int )
	Return _DigitValue( code )<16
End

' Whether it is a letter, a digit or `_`.
Function IsIdent:Bool( code:Int )
	Return IsAlpha( code ) Or IsDigit( code ) Or code=95
End

Function IsSpace:Bool( code:Int )
	Return code<=32
End

' 36 for what is a digit in no base.
Function _DigitValue:Int( code:Int )
	If IsDigit( code ) Return code-48
	Return IsAlpha( code ) ? (code|32)-87 Else 36
End

Function ULongToString:String( n:ULong,base:UInt )
	If base<2 Or base>36 _Fail( "the base must be from 2 to 36" )
	Local text:=""
	Repeat
		Local digit:Int=n Mod base
		text=String.FromChar( digit+(digit<10 ? 48 Else 55) )+text
		n/=base
	Until n=0
	Return text
End

Function StringToULong:ULong( text:String,base:UInt )
	Local n:ULong
	For Local code:=Eachin text
		Local digit:=_DigitValue( code )
		If digit=36 Or digit>=base Exit
		n=n*base+digit
	Next
	Return n
End

' The number in hexadecimal.
Function Hex:String( n:ULong )
	Return ULongToString( n,16 )
End

' The number in binary.
Function Bin:String( n:ULong )
	Return ULongToString( n,2 )
End

Function ParseHex:ULong( text:String )
	Return StringToULong( text,16 )
End

Function ParseBin:ULong( text:String )
	Return StringToULong( text,2 )
End

Function ParseBool:Bool( text:String )
	Return text.ToLower()="true"
End
