' `Void Ptr`, and numbers as bytes. The least significant byte comes first.

Function _SizeOf()="built-in"
Function _BitsOf:UInt( x:Float )="bits.of_f32"
Function _FloatOf:Float( bits:UInt )="bits.to_f32"
Function _LongOf:Long( x:Double )="bits.of_f64"
Function _DoubleOf:Double( bits:Long )="bits.to_f64"

Function _BitsOf:ULong( x:Double )
	Return _LongOf( x )
End

Function _BitsOf<T>:ULong( n:T ) Where T Implements IIntegral
	Return n
End

Function _OfBits<T>:T( bits:ULong ) Where T Implements IIntegral
	Return bits
End

Function _OfBits<T>:T( bits:ULong ) Where T Implements IReal
	Return _SizeOf( Cast<T>( 0 ) )=4 ? Cast<T>( _FloatOf( bits ) ) Else Cast<T>( _DoubleOf( bits ) )
End

Class _AnyAddress
	Method Compare:Int( other:_AnyAddress ) Abstract

	' These two take a number of bytes on from the address.
	Method ByteAt:UByte( offset:Int ) Virtual
		_Fail( "only a pointer to numbers can be used as bytes" )
		Return 0
	End

	Method SetByte( offset:Int,value:UByte ) Virtual
		ByteAt( offset )
	End
End

Class _Address<T> Extends _AnyAddress
	Field pointer:T Ptr
	Method Compare:Int( other:_AnyAddress ) Override
		Local alike:=Cast<_Address<T>>( other )
		Return alike ? pointer<=>alike.pointer Else Self<=>other
	End

	Method ByteAt:UByte( offset:Int ) Override Where T Implements INumeric
		Local size:=_SizeOf( pointer[0] )
		Return _BitsOf( pointer[offset/size] ) Shr (offset Mod size*8)
	End

	Method SetByte( offset:Int,value:UByte ) Override Where T Implements INumeric
		Local size:=_SizeOf( pointer[0] ),shift:=offset Mod size*8
		Local others:=_BitsOf( pointer[offset/size] ) & ~(ULong( 255 ) Shl shift)
		pointer[offset/size]=_OfBits<T>( others | ULong( value ) Shl shift )
	End
End

Struct _VoidPtr
	Field _address:_AnyAddress
	Operator<=>:Int( other:Void Ptr )
		Return _address ? _address.Compare( other._address ) Else _address<=>other._address
	End
End

Function _ToVoidPtr<T>:Void Ptr( pointer:T Ptr )
	If Not pointer Return Null
	Local address:=New _Address<T>,result:Void Ptr
	address.pointer=pointer
	result._address=address
	Return result
End

Function _FromVoidPtr<T>:T Ptr( pointer:Void Ptr )
	If Not pointer._address Return Null
	Local address:=Cast<_Address<T>>( pointer._address )
	If Not address _Fail( "the pointer does not point at "+Typeof<T> )
	Return address.pointer
End

Class _ObjectAddress Extends _AnyAddress
	Field target:Object

	Method Compare:Int( other:_AnyAddress ) Override
		Local alike:=Cast<_ObjectAddress>( other )
		Return alike ? target<=>alike.target Else Self<=>other
	End
End

Function _AddressOfObject:Void Ptr( target:Object )
	If Not target Return Null
	Local address:=New _ObjectAddress,result:Void Ptr
	address.target=target
	result._address=address
	Return result
End

Function _ObjectAt:Object( pointer:Void Ptr )
	If Not pointer._address Return Null
	Local address:=Cast<_ObjectAddress>( pointer._address )
	If Not address _Fail( "the pointer does not point at an object" )
	Return address.target
End

Function _Byte:UByte( text:_Utf8,index:Int )="str.at"
Function _OfBytes:_Utf8( bytes:UByte[] )="str8.of_bytes"
Function _Decode:String( text:_Utf8 )="str16.of_utf8"

' The bytes from an address on. There are `most` of them, unless `ender` comes first.
Function _Gather:_Utf8( pointer:Void Ptr,most:Int,ender:Int=-1 )
	Local count:=0
	While count<most And pointer._address.ByteAt( count )<>ender
		count+=1
	End
	If count=0 Return Null
	Local bytes:=New UByte[count]
	For Local i:=0 Until count
		bytes[i]=pointer._address.ByteAt( i )
	Next
	Return _OfBytes( bytes )
End

Function _Scatter( pointer:Void Ptr,bytes:_Utf8,count:Int )
	For Local i:=0 Until count
		pointer._address.SetByte( i,_Byte( bytes,i ) )
	Next
End

