Namespace std.time
Using std..

Function _UnixTime:Double()="process.time"

' A length of time, in ticks of 100 nanoseconds.
Struct TimeSpan
	Const TicksPerMillisec:Long=10000,TicksPerSecond:Long=10000000,TicksPerMinute:Long=600000000
	Const TicksPerHour:Long=36000000000,TicksPerDay:Long=864000000000

	Field _ticks:Long

	Method New( ticks:Long )
		_ticks=ticks
	End

	Method New( days:Int,hours:Int,minutes:Int,seconds:Int,millisecs:Int )
		_ticks=((((Long( days )*24+hours)*60+minutes)*60+seconds)*1000+millisecs)*TicksPerMillisec
	End

	Property Ticks:Long()
		Return _ticks
	End

	Property Days:Int()
		Return TotalDays
	End

	Property Hours:Int()
		Return _ticks Mod TicksPerDay/TicksPerHour
	End

	Property Minutes:Int()
		Return _ticks Mod TicksPerHour/TicksPerMinute
	End

	Property Seconds:Int()
		Return _ticks Mod TicksPerMinute/TicksPerSecond
	End

	Property Millisecs:Int()
		Return _ticks Mod TicksPerSecond/TicksPerMillisec
	End

	Property TotalDays:Int()
		Return _ticks/TicksPerDay
	End

	Property TotalHours:Int()
		Return _ticks/TicksPerHour
	End

	Property TotalMinutes:Int()
		Return _ticks/TicksPerMinute
	End

	Property TotalSeconds:Int()
		Return _ticks/TicksPerSecond
	End

	Property TotalMillisecs:Int()
		Return _ticks/TicksPerMillisec
	End

	Operator To:String()
		Return "TimeSpan("+Days+","+Hours+","+Minutes+","+Seconds+","+Millisecs+")"
	End
End

Function _FloorDivide:Long( n:Long,by:Long )
	Return (n<0 ? n-by+1 Else n)/by
End

' Days from 1970 to the start of a month, which counts from 0 and may lie outside the year.
Function _DaysBefore:Long( year:Long,month:Long )
	' With March as the first month, a leap day comes last.
	Local months:=year*12+month-2,years:=_FloorDivide( months,12 )
	Local leapDays:=_FloorDivide( years,4 )-_FloorDivide( years,100 )+_FloorDivide( years,400 )
	Return years*365+leapDays+(153*(months-years*12)+2)/5-719468
End

' A moment, in UTC. Months count from 0, and the days of the week from Sunday.
Class Time
	Const DayNames:="Sun Mon Tue Wed Thu Fri Sat".Split( " " )
	Const MonthNames:="Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".Split( " " )

	Field _ticks:Long

	Method New()
		_ticks=Long( _UnixTime() )*TimeSpan.TicksPerSecond
	End

	Method New( day:Int,month:Int,year:Int,hours:Int,minutes:Int,seconds:Int )
		_ticks=New TimeSpan( _DaysBefore( year,month )+day-1,hours,minutes,seconds,0 ).Ticks
	End

	Function _At:Time( ticks:Long )
		Local moment:=New Time
		moment._ticks=ticks
		Return moment
	End

	Function Now:Time()
		Return New Time
	End

	Function FromFileTime:Time( seconds:Long )
		Return _At( seconds*TimeSpan.TicksPerSecond )
	End

	' Reads a text such as `14/6/2018` or `Thu 14 Jun 2018 09:30:00`; Null if it is none.
	Function Parse:Time( text:String )
		Local numbers:=New IntStack,from:=0
		For Local i:=1 To text.Length
			Local first:=text[from],goesOn:=i<text.Length
			If goesOn And (IsDigit( first ) ? IsDigit( text[i] ) Else IsAlpha( first ) And IsAlpha( text[i] )) Continue
			Local word:=text.Slice( from,i )
			from=i
			If IsDigit( first )
				numbers.Add( Int( word ) )
			Else If IsAlpha( first ) And numbers.Length=1
				numbers.Add( Max( New StringStack( MonthNames ).FindIndex( word.Left( 3 ).ToLower().Capitalize() ),0 )+1 )
			Else If Not (IsSpace( first ) Or word=":" Or word="/" Or (IsAlpha( first ) And numbers.Empty))
				Return Null
			End
			If numbers.Length=6 Exit
		Next
		If numbers.Length<>3 And numbers.Length<>6 Return Null
		numbers.Resize( 6 )
		Return New Time( numbers[0],numbers[1]-1,numbers[2],numbers[3],numbers[4],numbers[5] )
	End

	Property _Days:Long()
		Return _FloorDivide( _ticks,TimeSpan.TicksPerDay )
	End

	Property _OfDay:TimeSpan()
		Return New TimeSpan( _ticks-_Days*TimeSpan.TicksPerDay )
	End

	Property Hours:Int()
		Return _OfDay.Hours
	End

	Property Minutes:Int()
		Return _OfDay.Minutes
	End

	Property Seconds:Int()
		Return _OfDay.Seconds
	End

	Property Year:Int()
		Local year:=1971+_FloorDivide( _Days*400,146097 )
		While _DaysBefore( year,0 )>_Days
			year-=1
		End
		Return year
	End

	Property Month:Int()
		Local year:=Year,month:=11
		While _DaysBefore( year,month )>_Days
			month-=1
		End
		Return month
	End

	Property Day:Int()
		Return _Days-_DaysBefore( Year,Month )+1
	End

	Property YearDay:Int()
		Return _Days-_DaysBefore( Year,0 )
	End

	Property WeekDay:Int()
		Return _Days+4-_FloorDivide( _Days+4,7 )*7
	End

	Property DaylightSavings:Bool()
		Return False
	End

	Function _Padded:String( n:Int )
		Return ("0"+n).Right( 2 )
	End

	Method ToString:String()
		Local date:=DayNames[WeekDay]+" "+_Padded( Day )+" "+MonthNames[Month]+" "+Year
		Return date+" "+_Padded( Hours )+":"+_Padded( Minutes )+":"+_Padded( Seconds )
	End

	Operator To:String()
		Return ToString()
	End

	Operator<=>:Int( other:Time )
		Return _ticks<=>other._ticks
	End

	Operator-:TimeSpan( other:Time )
		Return New TimeSpan( _ticks-other._ticks )
	End

	Operator+:Time( span:TimeSpan )
		Return _At( _ticks+span.Ticks )
	End
End
