#Import "<std>"
Using std..
Function Main()
	Local leap:=New Time( 29,1,2024,23,59,58 ),span:=New TimeSpan( 1,2,3,4,5 )
	Print String( leap )+" "+leap.YearDay+" "+leap.DaylightSavings
	Print leap+span
	Print Time.FromFileTime( 0 )
	Print Time.FromFileTime( -1 )
	Print Time.Parse( "14/6/2018" )
	Print Time.Parse( "Thu 29 February 2024 23:59:58" )=leap
	Print (Not Time.Parse( "1/2" ))+" "+(Not Time.Parse( "" ))+" "+(Time.Now()>leap)
	Print (leap+span)-leap
	Print span.TotalDays+" "+span.TotalHours+" "+span.TotalMinutes+" "+span.TotalSeconds+" "+span.TotalMillisecs
End
