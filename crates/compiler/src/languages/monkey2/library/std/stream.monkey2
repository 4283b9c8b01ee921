Namespace std.stream
Using std..

' Bytes that are read or written in order. A number that is not all there reads as 0.
Class Stream Extends Resource
	' Holds one number on its way, and knows the byte order.
	Field _number:=New DataBuffer( 8 )

	Property Eof:Bool() Abstract
	Property Position:Int() Abstract
	Property Length:Int() Abstract
	Method Seek( position:Int ) Abstract
	Method Read:Int( target:Void Ptr,count:Int ) Abstract
	Method Write:Int( source:Void Ptr,count:Int ) Abstract

	' The mode is `r`, `w`, or `rw` for a file that exists. Null if it fails.
	Function Open:Stream( path:String,mode:String )
		Return FileStream.Open( path,mode )
	End

	Method Close()
		Discard()
	End

	Property ByteOrder:std.memory.ByteOrder()
		Return _number.ByteOrder
	Setter( value:std.memory.ByteOrder )
		_number.ByteOrder=value
	End

	Method Read:Int( target:DataBuffer,offset:Int,count:Int )
		target._Require( offset,count )
		Return count ? Read( target.Data+offset,count ) Else 0
	End

	Method Write:Int( source:DataBuffer,offset:Int,count:Int )
		source._Require( offset,count )
		Return count ? Write( source.Data+offset,count ) Else 0
	End

	Method ReadAll:Int( target:DataBuffer,offset:Int,count:Int )
		Local done:=0
		While done<count
			Local more:=Read( target,offset+done,count-done )
			If more<=0 Exit
			done+=more
		End
		Return done
	End

	Method ReadAll:Int( target:Void Ptr,count:Int )
		Local read:=ReadAll( count )
		_Scatter( target,read._Take( 0,read.Length ),read.Length )
		Return read.Length
	End

	Method ReadAll:DataBuffer( most:Int=$7FFFFFFF )
		Local all:=New DataBuffer( 0 ),done:=0
		While done=all.Length And done<most
			all.Resize( Min( Long( done )*2+256,Long( most ) ) )
			done+=ReadAll( all,done,all.Length-done )
		End
		Return all.Slice( 0,done )
	End

	Method Skip:Int( count:Int )
		Return ReadAll( count ).Length
	End

	Method _ReadNumber<T>:T()
		Local size:=_SizeOf( Cast<T>( 0 ) )
		If ReadAll( _number,0,size )<size Return 0
		Return _number._Peek<T>( 0 )
	End

	Method _WriteNumber<T>( value:T )
		_number._Poke( 0,value )
		Write( _number,0,_SizeOf( value ) )
	End

	Method ReadByte:Byte()
		Return _ReadNumber<Byte>()
	End

	Method WriteByte( value:Byte )
		_WriteNumber( value )
	End

	Method ReadUByte:UByte()
		Return _ReadNumber<UByte>()
	End

	Method WriteUByte( value:UByte )
		_WriteNumber( value )
	End

	Method ReadShort:Short()
		Return _ReadNumber<Short>()
	End

	Method WriteShort( value:Short )
		_WriteNumber( value )
	End

	Method ReadUShort:UShort()
		Return _ReadNumber<UShort>()
	End

	Method WriteUShort( value:UShort )
		_WriteNumber( value )
	End

	Method ReadInt:Int()
		Return _ReadNumber<Int>()
	End

	Method WriteInt( value:Int )
		_WriteNumber( value )
	End

	Method ReadUInt:UInt()
		Return _ReadNumber<UInt>()
	End

	Method WriteUInt( value:UInt )
		_WriteNumber( value )
	End

	Method ReadLong:Long()
		Return _ReadNumber<Long>()
	End

	Method WriteLong( value:Long )
		_WriteNumber( value )
	End

	Method ReadULong:ULong()
		Return _ReadNumber<ULong>()
	End

	Method WriteULong( value:ULong )
		_WriteNumber( value )
	End

	Method ReadFloat:Float()
		Return _ReadNumber<Float>()
	End

	Method WriteFloat( value:Float )
		_WriteNumber( value )
	End

	Method ReadDouble:Double()
		Return _ReadNumber<Double>()
	End

	Method WriteDouble( value:Double )
		_WriteNumber( value )
	End

	' Reads all the rest, as UTF-8.
	Method ReadString:String()
		Return ReadAll().PeekString( 0 )
	End

	' Reads an `Int`, then that many bytes.
	Method ReadSizedString:String()
		Return ReadAll( ReadInt() ).PeekString( 0 )
	End

	Method _ReadUntil:String( ender:Int )
		Local bytes:=New Stack<UByte>
		Repeat
			Local code:=ReadUByte()
			If code=0 Or code=ender Exit
			bytes.Add( code )
		Forever
		Return String.FromCString( bytes.Data.Data,bytes.Length )
	End

	' Reads up to a zero byte.
	Method ReadCString:String()
		Return _ReadUntil( 0 )
	End

	Method ReadLine:String()
		Return _ReadUntil( 10 ).Replace( "~r","" )
	End

	Method WriteString( text:String )
		Local bytes:=DataBuffer._Of( _Encode( text ) )
		Write( bytes,0,bytes.Length )
	End

	Method WriteSizedString( text:String )
		WriteInt( text.Utf8Length )
		WriteString( text )
	End

	Method WriteCString( text:String )
		WriteString( text+String.FromChar( 0 ) )
	End

	' It ends the line with a carriage return and a line feed.
	Method WriteLine( text:String )
		WriteString( text+"~r~n" )
	End

	Protected

	Method OnClose() Virtual
	End

	Method OnDiscard() Override
		OnClose()
	End
End

Function _SliceBytes:_Utf8( bytes:_Utf8,from:Int,upTo:Int )="str8.slice"

' A stream that reads or writes a file.
Class FileStream Extends Stream
	' An imported file has no descriptor, and all of it is read ahead.
	Field _file:=-1,_position:Int,_length:Int
	Field _ahead:_Utf8,_aheadFrom:Int

	Function Open:FileStream( path:String,mode:String )
		Local opened:=New FileStream,asset:=mode="r" ? _FindAsset( path ) Else -1
		If asset>=0
			opened._ahead=_Asset( asset )
			opened._length=_Units( opened._ahead )
			Return opened
		End
		opened._file=_Open( path,mode )
		opened._length=Max( _SeekFile( opened._file,0,2 ),0 )
		Return opened._file>=0 ? opened Else Null
	End

	Property Eof:Bool() Override
		Return _position>=_length
	End

	Property Position:Int() Override
		Return _position
	End

	Property Length:Int() Override
		Return _length
	End

	Method Seek( position:Int ) Override
		_position=Clamp( position,0,_length )
	End

	Method Read:Int( target:Void Ptr,count:Int ) Override
		If count<=0 Return 0
		If _file>=0 And (_position<_aheadFrom Or count>_Units( _ahead )-(_position-_aheadFrom))
			_SeekFile( _file,_position,0 )
			_ahead=_ReadFile( _file,Max( count,4096 ) )
			_aheadFrom=_position
		End
		Local from:=_position-_aheadFrom
		count=Clamp( count,0,_Units( _ahead )-from )
		_Scatter( target,_SliceBytes( _ahead,from,from+count ),count )
		_position+=count
		Return count
	End

	Method Write:Int( source:Void Ptr,count:Int ) Override
		_SeekFile( _file,_position,0 )
		If count<=0 Or _WriteFile( _file,_Gather( source,count ) )<0 Return 0
		_ahead=Null
		_position+=count
		_length=Max( _length,_position )
		Return count
	End

	Protected

	Method OnDiscard() Override
		_CloseFile( _file )
		_file=-1;_ahead=Null;_aheadFrom=0;_position=0;_length=0
	End
End

Namespace std.memory
Using std..

' Reads and writes a buffer, which it never makes longer.
Class DataStream Extends Stream
	Field _buffer:DataBuffer,_start:Int,_position:Int,_length:Int

	Method New( buffer:DataBuffer,offset:Int=0 )
		Self.New( buffer,offset,buffer.Length-offset )
	End

	Method New( buffer:DataBuffer,offset:Int,count:Int )
		buffer._Require( offset,count )
		_buffer=buffer;_start=offset;_length=count
	End

	Property Eof:Bool() Override
		Return _position>=_length
	End

	Property Position:Int() Override
		Return _position
	End

	Property Length:Int() Override
		Return _length
	End

	Method Seek( position:Int ) Override
		_position=Clamp( position,0,_length )
	End

	Method Read:Int( target:Void Ptr,count:Int ) Override
		count=Clamp( count,0,_length-_position )
		_Scatter( target,_buffer._Take( _start+_position,count ),count )
		_position+=count
		Return count
	End

	Method Write:Int( source:Void Ptr,count:Int ) Override
		count=Clamp( count,0,_length-_position )
		_buffer._Put( _start+_position,_Gather( source,count ) )
		_position+=count
		Return count
	End

	Protected

	Method OnClose() Override
		_position=0;_length=0
	End
End
