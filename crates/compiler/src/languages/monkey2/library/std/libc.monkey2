' The part of C's library that console programs use. Every access through a pointer is checked.
Namespace libc
Using std..

Alias char_t:Byte
Alias const_char_t:Byte
Alias signed_char_t:Byte
Alias unsigned_char_t:UByte
Alias size_t:ULong
Alias int8_t:Byte
Alias uint8_t:UByte
Alias int16_t:Short
Alias uint16_t:UShort
Alias int32_t:Int
Alias uint32_t:UInt
Alias int64_t:Long
Alias uint64_t:ULong
Alias intptr_t:Long
Alias uintptr_t:ULong

Const PATH_MAX:=4096
Const SEEK_SET:=0
Const SEEK_CUR:=1
Const SEEK_END:=2

Function _Flush()="print.flush"
Function _Run:Int( command:_Utf8,folder:_Utf8,variables:_Utf8 )="process.run"

Function exit_( status:Int )="process.exit"

Struct FILE
	Field _descriptor:Int
End

Function _FileOf:FILE Ptr( descriptor:Int )
	Local files:=New FILE[1]
	files[0]._descriptor=descriptor
	Return descriptor>=0 ? files.Data Else Null
End

Const stdin:=_FileOf( 0 )
Const stdout:=_FileOf( 1 )
Const stderr:=_FileOf( 2 )

Function fopen:FILE Ptr( path:String,mode:String )
	Return _FileOf( _Open( path,mode ) )
End

Function fclose:Int( file:FILE Ptr )
	Local status:=_CloseFile( file->_descriptor )
	file->_descriptor=-1
	Return status
End

Function fflush:Int( file:FILE Ptr )
	_Flush()
	Return 0
End

Function fputs:Int( text:String,file:FILE Ptr )
	Return _WriteFile( file->_descriptor,_Encode( text ) )
End

Function puts:Int( text:String )
	Return fputs( text+"~n",stdout )
End

' Gives how many whole items it has read.
Function fread:Int( target:Void Ptr,size:Int,count:Int,file:FILE Ptr )
	Local bytes:=_ReadFile( file->_descriptor,_Area( size,count ) )
	_Scatter( target,bytes,_Units( bytes ) )
	Return size ? _Units( bytes )/size Else 0
End

Function fwrite:Int( source:Void Ptr,size:Int,count:Int,file:FILE Ptr )
	Return _WriteFile( file->_descriptor,_Gather( source,_Area( size,count ) ) )=0 ? count Else 0
End

Function fseek:Int( file:FILE Ptr,offset:Int,whence:Int )
	Return Min( _SeekFile( file->_descriptor,offset,whence ),0 )
End

Function ftell:Int( file:FILE Ptr )
	Return _SeekFile( file->_descriptor,0,SEEK_CUR )
End

Function rewind( file:FILE Ptr )
	fseek( file,0,SEEK_SET )
End

Function remove:Int( path:String )
	Return _Remove( _OnDisk( path ) ) ? 0 Else -1
End

' It needs `--allow-commands`. As in C, the exit status is in the second byte of the result.
Function system:Int( command:String )
	Local variables:=""
	For Local it:=Eachin _variables
		variables+=it.Key+"="+it.Value+String.FromChar( 0 )
	Next
	Local status:=_Run( _Encode( command ),_Encode( _currentDir ),_Encode( variables ) )
	Return status<0 ? status Else status Shl 8
End

Function getenv:char_t Ptr( name:String )
	Local value:=GetEnv( name,String.FromChar( 0 ) )
	If value=String.FromChar( 0 ) Return Null
	Local bytes:=New char_t[value.Utf8Length+1]
	value.ToCString( bytes.Data,bytes.Length )
	Return bytes.Data
End

Function setenv:Int( name:String,value:String,overwrites:Int )
	If overwrites Or Not getenv( name ) SetEnv( name,value )
	Return 0
End

Function abort()
	_Fail( "the program has aborted" )
End

Function sizeof<T>:size_t( value:T ) Where T Implements INumeric
	Return _SizeOf( value )
End

Function sizeof<T>:size_t() Where T Implements INumeric
	Return _SizeOf( Cast<T>( 0 ) )
End

' It can be cast to `UByte Ptr` only.
Function malloc:Void Ptr( size:Int )
	Return New UByte[Max( size,1 )].Data
End

Function free( memory:Void Ptr )
End

Function strlen:Int( text:String )
	Return text.Utf8Length
End

Function memset:Void Ptr( target:Void Ptr,value:Int,count:Int )
	For Local i:=0 Until count
		target._address.SetByte( i,value )
	Next
	Return target
End

Function memmove:Void Ptr( target:Void Ptr,source:Void Ptr,count:Int )
	_Scatter( target,_Gather( source,count ),count )
	Return target
End

Function memcpy:Void Ptr( target:Void Ptr,source:Void Ptr,count:Int )
	Return memmove( target,source,count )
End

Function memcmp:Int( first:Void Ptr,second:Void Ptr,count:Int )
	For Local i:=0 Until count
		Local order:=first._address.ByteAt( i )<=>second._address.ByteAt( i )
		If order Return order
	Next
	Return 0
End
