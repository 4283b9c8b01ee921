#Import "<std>"
Using std..
Function Main()
	Local b:=New DataBuffer( 80 ),s:=New DataStream( b )
	s.WriteByte( -1 );s.WriteUByte( 255 );s.WriteShort( -2 );s.WriteUShort( 65535 )
	s.WriteInt( -3 );s.WriteUInt( 4 );s.WriteLong( -5 );s.WriteULong( 6 )
	s.ByteOrder=ByteOrder.BigEndian
	s.WriteFloat( 1.5 );s.WriteDouble( -2.25 )
	s.WriteSizedString( "é" );s.WriteCString( "c" );s.WriteLine( "line" );s.WriteString( "rest" )
	Print s.Position+" "+s.Length
	s.Seek( 0 )
	s.ByteOrder=ByteOrder.LittleEndian
	Print s.ReadByte()+" "+s.ReadUByte()+" "+s.ReadShort()+" "+s.ReadUShort()
	Print s.ReadInt()+" "+s.ReadUInt()+" "+s.ReadLong()+" "+s.ReadULong()
	s.ByteOrder=ByteOrder.BigEndian
	Print s.ReadFloat()+" "+s.ReadDouble()
	Print s.ReadSizedString()+" "+s.ReadCString()+" "+s.ReadLine()+" "+s.ReadString()+" "+s.Eof+" "+s.ReadInt()
	s.Seek( 0 )
	Local n:Int
	Print s.Skip( 6 )+" "+s.ReadAll( Varptr n,4 )+" "+n
	s.Close()
	Print s.Length

	b.PokeByte( 0,-1 );b.PokeUByte( 1,2 );b.PokeShort( 2,-3 );b.PokeUShort( 4,4 );b.PokeUInt( 7,5 )
	b.PokeLong( 11,-6 );b.PokeULong( 19,7 );b.PokeDouble( 27,.5 );b.PokeCString( 35,"ab" )
	Print b.PeekByte( 0 )+" "+b.PeekUShort( 4 )+" "+b.PeekLong( 11 )+" "+b.PeekULong( 19 )
	Print b.PeekDouble( 27 )+" "+b.PeekCString( 35 )+" "+b.PeekFloat( 76 )
	Local copy:=New DataBuffer( b.Data+35,2 )
	b.CopyTo( copy,36,0,1 )
	Print copy.PeekString( 0 )+" "+EncodeBase64( copy.Data,2 )
	SafeDiscard( copy )
	Print copy.Length
	b.PeekInt( 77 )
End
