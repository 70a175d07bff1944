/** The IANA registry from 200 on. Each line starts with its first status; a gap is an empty name. */
const TITLES = `200,OK,Created,Accepted,Non-Authoritative Information,No Content,Reset Content,Partial Content,Multi-Status,Already Reported
226,IM Used
300,Multiple Choices,Moved Permanently,Found,See Other,Not Modified,Use Proxy,,Temporary Redirect,Permanent Redirect
400,Bad Request,Unauthorized,Payment Required,Forbidden,Not Found,Method Not Allowed,Not Acceptable,Proxy Authentication Required,Request Timeout,Conflict,Gone,Length Required,Precondition Failed,Content Too Large,URI Too Long,Unsupported Media Type,Range Not Satisfiable,Expectation Failed,I'm a teapot,,,Misdirected Request,Unprocessable Content,Locked,Failed Dependency,Too Early,Upgrade Required,,Precondition Required,Too Many Requests,,Request Header Fields Too Large
451,Unavailable For Legal Reasons
500,Internal Server Error,Not Implemented,Bad Gateway,Service Unavailable,Gateway Timeout,HTTP Version Not Supported,Variant Also Negotiates,Insufficient Storage,Loop Detected,,Not Extended,Network Authentication Required`

let byStatus: Record<number, string> | undefined

export function titleOf(status: number): string {
  if (!byStatus) {
    byStatus = {}
    for (const line of TITLES.split('\n')) {
      let next = 0
      for (const name of line.split(',')) {
        if (next) byStatus[next++] = name
        else next = Number(name)
      }
    }
  }
  return byStatus[status] || (status < 400 ? 'Status' : 'Error')
}
