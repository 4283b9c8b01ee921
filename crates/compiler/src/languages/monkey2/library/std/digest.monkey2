' Each hashes the low byte of every character, and gives hexadecimal in lower case.
Namespace std.digest
Using std..

Function _RotateLeft:UInt( word:UInt,count:Int )
	Return word Shl count | word Shr (32-count)
End

' Whole blocks of 64 bytes: the text, one set bit, zeros, and the length in bits.
Function _Blocks:DataBuffer( text:String,order:ByteOrder )
	Local blocks:=New DataBuffer( (text.Length+72)/64*64,order )
	For Local i:=0 Until text.Length
		blocks.PokeUByte( i,text[i] )
	Next
	blocks.PokeUByte( text.Length,128 )
	blocks.PokeULong( blocks.Length-8,ULong( text.Length )*8 )
	Return blocks
End

Function _Words:UInt[]( blocks:DataBuffer,start:Int,room:Int )
	Local words:=New UInt[room]
	For Local i:=0 Until 16
		words[i]=blocks.PeekUInt( start+i*4 )
	Next
	Return words
End

Function _AddTo( state:UInt[],more:UInt[] )
	For Local i:=0 Until state.Length
		state[i]+=more[i]
	Next
End

Function _Digits:String( state:UInt[],order:ByteOrder )
	Local word:=New DataBuffer( 4,order ),digits:=""
	For Local value:=Eachin state
		word.PokeUInt( 0,value )
		For Local i:=0 Until 4
			digits+=Hex( 256+word.PeekUByte( i ) ).Slice( 1 )
		Next
	Next
	Return digits.ToLower()
End

' The first 32 bits of a number's fraction.
Function _Fraction:UInt( x:Double )
	Return (x-Floor( x ))*Double( 4294967296 )
End

' Hashes the low byte of each character, and gives hexadecimal. So do `SHA1` and `SHA256`.
Function MD5:String( text:String )
	Local blocks:=_Blocks( text,ByteOrder.LittleEndian )
	Local state:=New UInt[]( $67452301,$EFCDAB89,$98BADCFE,$10325476 )
	Local turns:=New Int[]( 7,12,17,22,5,9,14,20,4,11,16,23,6,10,15,21 )
	For Local start:=0 Until blocks.Length Step 64
		Local words:=_Words( blocks,start,16 ),a:=state[0],b:=state[1],c:=state[2],d:=state[3]
		For Local i:=0 Until 64
			Local mixed:UInt
			Select i/16
			Case 0 mixed=(b & c | ~b & d)+words[i]
			Case 1 mixed=(d & b | ~d & c)+words[(5*i+1) & 15]
			Case 2 mixed=(b~c~d)+words[(3*i+5) & 15]
			Default mixed=(c~(b | ~d))+words[7*i & 15]
			End
			mixed+=a+_Fraction( Abs( Sin( i+1 ) ) )
			a=d;d=c;c=b
			b+=_RotateLeft( mixed,turns[i/16*4+i Mod 4] )
		Next
		_AddTo( state,New UInt[]( a,b,c,d ) )
	Next
	Return _Digits( state,ByteOrder.LittleEndian )
End

Function SHA1:String( text:String )
	Local blocks:=_Blocks( text,ByteOrder.BigEndian )
	Local state:=New UInt[]( $67452301,$EFCDAB89,$98BADCFE,$10325476,$C3D2E1F0 )
	For Local start:=0 Until blocks.Length Step 64
		Local words:=_Words( blocks,start,80 ),a:=state[0],b:=state[1],c:=state[2],d:=state[3],e:=state[4]
		For Local i:=0 Until 80
			If i>=16 words[i]=_RotateLeft( words[i-3]~words[i-8]~words[i-14]~words[i-16],1 )
			Local mixed:=_RotateLeft( a,5 )+e+words[i]
			Select i/20
			Case 0 mixed+=(b & c | ~b & d)+$5A827999
			Case 1 mixed+=(b~c~d)+$6ED9EBA1
			Case 2 mixed+=(b & c | b & d | c & d)+$8F1BBCDC
			Default mixed+=(b~c~d)+$CA62C1D6
			End
			e=d;d=c;c=_RotateLeft( b,30 );b=a;a=mixed
		Next
		_AddTo( state,New UInt[]( a,b,c,d,e ) )
	Next
	Return _Digits( state,ByteOrder.BigEndian )
End

' The fractions of the roots of the first primes.
Function _RootsOfPrimes:UInt[]( count:Int,degree:Double )
	Local roots:=New UInt[count],prime:=1
	For Local i:=0 Until count
		Local divisor:Int
		Repeat
			prime+=1
			divisor=2
			While prime Mod divisor
				divisor+=1
			End
		Until divisor=prime
		roots[i]=_Fraction( Pow( prime,1/degree ) )
	Next
	Return roots
End

Function _Sigma:UInt( word:UInt,first:Int,second:Int )
	Return _RotateLeft( word,32-first )~_RotateLeft( word,32-second )
End

Function SHA256:String( text:String )
	Global start:=_RootsOfPrimes( 8,2 ),rounds:=_RootsOfPrimes( 64,3 )
	Local blocks:=_Blocks( text,ByteOrder.BigEndian ),state:=start.Slice( 0 )
	For Local offset:=0 Until blocks.Length Step 64
		Local words:=_Words( blocks,offset,64 ),v:=state.Slice( 0 )
		For Local i:=0 Until 64
			If i>=16
				Local early:=words[i-15],late:=words[i-2]
				words[i]=words[i-16]+words[i-7]+(_Sigma( early,7,18 )~early Shr 3)+(_Sigma( late,17,19 )~late Shr 10)
			End
			Local a:=v[0],e:=v[4]
			Local first:=v[7]+(_Sigma( e,6,11 )~_RotateLeft( e,7 ))+(e & v[5] | ~e & v[6])+rounds[i]+words[i]
			Local second:=(_Sigma( a,2,13 )~_RotateLeft( a,10 ))+(a & v[1] | a & v[2] | v[1] & v[2])
			v.CopyTo( v,0,1,7 )
			v[0]=first+second
			v[4]+=first
		Next
		_AddTo( state,v )
	Next
	Return _Digits( state,ByteOrder.BigEndian )
End
