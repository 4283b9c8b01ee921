Namespace std.base64
Using std..

Const _Alphabet:="ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

Function EncodeBase64:String( bytes:DataBuffer )
	Local text:="",bits:=0,held:=0
	For Local i:=0 Until bytes.Length
		bits=bits Shl 8 | bytes.PeekUByte( i )
		held+=8
		While held>=6
			held-=6
			text+=_Alphabet.Mid( bits Shr held & 63,1 )
		End
	Next
	If held text+=_Alphabet.Mid( bits Shl (6-held) & 63,1 )
	Return text+"=".Dup( -text.Length & 3 )
End

Function EncodeBase64:String( bytes:UByte Ptr,length:Int )
	Return EncodeBase64( New DataBuffer( bytes,length ) )
End

' It stops at the first character that is no digit of base 64.
Function DecodeBase64:DataBuffer( text:String )
	Local bytes:=New DataBuffer( text.Length ),length:=0,bits:=0,held:=0
	For Local code:=Eachin text
		Local digit:=_Alphabet.Find( String.FromChar( code ) )
		If digit<0 Exit
		bits=bits Shl 6 | digit
		held+=6
		If held<8 Continue
		held-=8
		bytes.PokeUByte( length,bits Shr held )
		length+=1
	Next
	Return bytes.Slice( 0,length )
End
