#Import "<libc>"
Using libc
Function Main()
	Local words:=New Int[]( 1,2,3 ),reals:=New Float[]( 1,0 ),bytes:=Cast<UByte Ptr>( malloc( 8 ) )
	memcpy( bytes,words.Data+1,8 )
	memset( words.Data,255,4 )
	memmove( reals.Data+1,reals.Data,sizeof<Float>() )
	Print bytes[4]+" "+words[0]+" "+reals[1]+" "+memcmp( bytes,words.Data+1,8 )+" "+sizeof( 1:Long )
	free( bytes )
	setenv( "A","é",0 )
	setenv( "A","other",0 )
	Print String.FromCString( getenv( "A" ) )+" "+strlen( "é" )+" "+(getenv( "B" )=Null)
	fwrite( New UByte[]( 104,105,10 ).Data,1,3,stdout )
	Print fopen( "anything","r" )=Null
	memset( words.Data,0,13 )
End
