Namespace std.memory
Using std..

Enum ByteOrder
	LittleEndian,BigEndian
End

' Bytes that can be read and written as numbers or text, at any offset.
Class DataBuffer Extends Resource
	Field _bytes:UByte[],_order:std.memory.ByteOrder

	Method New( length:Int,order:std.memory.ByteOrder=Null )
		_bytes=New UByte[length]
		_order=order
	End

	' It holds a copy of the bytes.
	Method New( bytes:Void Ptr,length:Int,order:std.memory.ByteOrder=Null )
		Self.New( length,order )
		_Put( 0,_Gather( bytes,length ) )
	End

	Function _Of:DataBuffer( bytes:_Utf8 )
		Local buffer:=New DataBuffer( _Units( bytes ) )
		buffer._Put( 0,bytes )
		Return buffer
	End

	' Null if the file cannot be read.
	Function Load:DataBuffer( path:String )
		Local contents:=_Load( path )
		Return contents.exists ? _Of( contents.bytes ) Else Null
	End

	Method Save:Bool( path:String )
		Return _Save( _Take( 0,Length ),path )
	End

	Property Data:UByte Ptr()
		Return _bytes.Data
	End

	Property Length:Int()
		Return _bytes.Length
	End

	Property ByteOrder:std.memory.ByteOrder()
		Return _order
	Setter( value:std.memory.ByteOrder )
		_order=value
	End

	Method Resize( length:Int )
		_bytes=_bytes.Resize( length )
	End

	Method Slice:DataBuffer( from:Int=0,upTo:Int=$7FFFFFFF )
		Local slice:=New DataBuffer( 0 )
		slice._bytes=_bytes.Slice( from,upTo )
		Return slice
	End

	Method CopyTo( target:DataBuffer,offset:Int,targetOffset:Int,count:Int )
		_bytes.CopyTo( target._bytes,offset,targetOffset,count )
	End

	Method _Require( offset:Int,count:Int )
		If (offset|count)<0 Or count>Length-offset
			_Fail( count+" bytes at "+offset+" are out of range: the length is "+Length )
		End
	End

	Method _Take:_Utf8( offset:Int,count:Int )
		_Require( offset,count )
		If count=0 Return Null
		Return _OfBytes( _bytes.Slice( offset,offset+count ) )
	End

	' As much as fits.
	Method _Put( offset:Int,bytes:_Utf8 )
		_Require( offset,0 )
		For Local i:=0 Until Min( _Units( bytes ),Length-offset )
			_bytes[offset+i]=_Byte( bytes,i )
		Next
	End

	Method _Shift:Int( position:Int,size:Int )
		Return 8*(_order=std.memory.ByteOrder.BigEndian ? size-1-position Else position)
	End

	Method _Peek<T>:T( offset:Int )
		Local size:=_SizeOf( Cast<T>( 0 ) ),bits:ULong
		_Require( offset,size )
		For Local i:=0 Until size
			bits|=ULong( _bytes[offset+i] ) Shl _Shift( i,size )
		Next
		Return _OfBits<T>( bits )
	End

	Method _Poke<T>( offset:Int,value:T )
		Local size:=_SizeOf( value ),bits:ULong=_BitsOf( value )
		_Require( offset,size )
		For Local i:=0 Until size
			_bytes[offset+i]=bits Shr _Shift( i,size )
		Next
	End

	Method PeekByte:Byte( offset:Int )
		Return _Peek<Byte>( offset )
	End

	Method PokeByte( offset:Int,value:Byte )
		_Poke( offset,value )
	End

	Method PeekUByte:UByte( offset:Int )
		Return _Peek<UByte>( offset )
	End

	Method PokeUByte( offset:Int,value:UByte )
		_Poke( offset,value )
	End

	Method PeekShort:Short( offset:Int )
		Return _Peek<Short>( offset )
	End

	Method PokeShort( offset:Int,value:Short )
		_Poke( offset,value )
	End

	Method PeekUShort:UShort( offset:Int )
		Return _Peek<UShort>( offset )
	End

	Method PokeUShort( offset:Int,value:UShort )
		_Poke( offset,value )
	End

	Method PeekInt:Int( offset:Int )
		Return _Peek<Int>( offset )
	End

	Method PokeInt( offset:Int,value:Int )
		_Poke( offset,value )
	End

	Method PeekUInt:UInt( offset:Int )
		Return _Peek<UInt>( offset )
	End

	Method PokeUInt( offset:Int,value:UInt )
		_Poke( offset,value )
	End

	Method PeekLong:Long( offset:Int )
		Return _Peek<Long>( offset )
	End

	Method PokeLong( offset:Int,value:Long )
		_Poke( offset,value )
	End

	Method PeekULong:ULong( offset:Int )
		Return _Peek<ULong>( offset )
	End

	Method PokeULong( offset:Int,value:ULong )
		_Poke( offset,value )
	End

	Method PeekFloat:Float( offset:Int )
		Return _Peek<Float>( offset )
	End

	Method PokeFloat( offset:Int,value:Float )
		_Poke( offset,value )
	End

	Method PeekDouble:Double( offset:Int )
		Return _Peek<Double>( offset )
	End

	Method PokeDouble( offset:Int,value:Double )
		_Poke( offset,value )
	End

	Method PeekString:String( offset:Int )
		Return PeekString( offset,Length-offset )
	End

	' It ends at a zero byte, if there is one.
	Method PeekString:String( offset:Int,count:Int )
		_Require( offset,count )
		Return count ? String.FromCString( Data+offset,count ) Else ""
	End

	Method PeekCString:String( offset:Int )
		Return PeekString( offset )
	End

	Method PokeString( offset:Int,text:String )
		_Put( offset,_Encode( text ) )
	End

	Method PokeCString( offset:Int,text:String )
		PokeString( offset,text+String.FromChar( 0 ) )
	End

	Protected

	Method OnDiscard() Override
		_bytes=Null
	End
End
