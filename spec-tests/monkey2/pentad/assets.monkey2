' Imported data is read without any access to the disk.
#Import "<std>"
#Import "parts/data/a.txt"
#Import "parts/data/@/all"
Using std..
Function Main()
	Print LoadString( "asset::a.txt" ).Trim()
	Print LoadString( AssetsDir()+"all/deep/b.txt" )
	Print GetFileSize( "asset::all/a.txt" )
	Print Int( GetFileType( "asset::all/deep" ) )+" "+Int( GetFileType( "asset::none" ) )
	Local names:=New StringStack( LoadDir( "asset::all" ) )
	names.Sort()
	Print names.Join( "," )
	Local stream:=Stream.Open( "asset::a.txt","r" )
	stream.Seek( 6 )
	Print stream.ReadLine()+" "+stream.Eof+" "+stream.Length
	Print DataBuffer.Load( "asset::none" )=Null
End
